// What a worker thread needs to check input, without the server around it.
export { parseJson } from "./http/body.js";
export { validate } from "./http/validation.js";
