// The XML parser. It asks for Node's `stream`, for an interface that we do not use, and bundlers warn of that. So the
// build replaces this module by a bundle of the parser in which `stream` is empty (scripts/finish-build.js).
export { default } from "sax";
