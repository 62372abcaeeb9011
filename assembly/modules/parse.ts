// The scanners of the file reader.
export { nextLine, scanNumberLine, scanSparseLine } from "../parse/lines";
