// Runs in every runtime, on the built package.
import { casesOf, trained } from "../conformance/cases.js";

async function digest(bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return [...hash.subarray(0, 12)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** For each case, digests of its saved bytes and of what it then says. */
export async function fingerprints(library) {
  const result = {};
  for (const subject of casesOf(library)) {
    const model = trained(subject);
    const said = new TextEncoder().encode(JSON.stringify(subject.driver.probe(model)));
    result[subject.id] = `${await digest(model.save())} ${await digest(said)}`;
  }
  return result;
}
