// freshet budgetedsvm: the two commands of the BudgetedSVM toolbox, with their flags and files.
import { basename } from "node:path";
import { flagsHelp, parseFlags, predictFlags, trainFlags } from "./budgetedsvm-flags.js";
import { predict } from "./budgetedsvm-predict.js";
import { train } from "./budgetedsvm-train.js";
import { badUsage } from "./command.js";
import { closingInput } from "./input.js";

const TRAIN = "freshet budgetedsvm train [FLAGS] TRAIN [MODEL]";
const PREDICT = "freshet budgetedsvm predict [FLAGS] TEST MODEL OUTPUT";

export async function main([verb, ...args]: string[]): Promise<void> {
  if ([verb, ...args].some((word) => word === "--help" || word === "-h")) {
    process.stdout.write(
      `${TRAIN}\n\nTrains on a LIBSVM file, as budgetedsvm-train does. MODEL defaults to the file's name plus ".model".\n\n` +
        `${flagsHelp(trainFlags)}\n${PREDICT}\n\nWrites a label for each row, as budgetedsvm-predict does.\n\n${flagsHelp(predictFlags)}`,
    );
  } else if (verb === "train") {
    const [flags, operands] = parseFlags(trainFlags, args);
    if (operands.length < 1 || operands.length > 2) throw badUsage(`Usage: ${TRAIN}.`);
    if (operands[0] === "-" && operands.length < 2) throw badUsage("Name the MODEL when training on standard input.");
    await closingInput(train(flags, operands[0], operands[1] ?? `${basename(operands[0])}.model`));
  } else if (verb === "predict") {
    const [flags, operands] = parseFlags(predictFlags, args);
    if (operands.length !== 3) throw badUsage(`Usage: ${PREDICT}.`);
    await closingInput(predict(flags, operands));
  } else {
    throw badUsage(`Usage: ${TRAIN}, or ${PREDICT}.`);
  }
}
