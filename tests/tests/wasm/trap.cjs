// Loaded before the npm command, this stands in for a bug: a call into the WebAssembly throws once
// its result mentions `boom`.
const { isMainThread } = require("node:worker_threads");

const { decode } = TextDecoder.prototype;
if (!isMainThread) {
  TextDecoder.prototype.decode = function (...parameters) {
    const text = decode.apply(this, parameters);
    if (text.includes("boom")) throw new WebAssembly.RuntimeError("unreachable");
    return text;
  };
}
