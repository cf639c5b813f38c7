// Talks to the server. An answer is a run of messages, as stream.go writes them.

/**
 * @typedef {{kind: string, data: any, parts: Uint8Array<ArrayBuffer>[]}} Message
 * @typedef {{name: string, takes: string, words: string[], doc: string, shown: boolean}} Key
 * @typedef {{key: string, label: string, least: number, most: number, step: number, unit: string, off: string, needs: string}} Slider
 * @typedef {{sums: Record<string, string>, recipe?: string, inputs?: string[], drapes?: string[]}} Files as opened.go describes them
 * @typedef {object} Start
 * @property {Files} [files] the uploads that it describes, in place of the command line's
 * @property {number} mostUpload bytes
 * @property {Record<string, Record<string, string>>} steering for each preset, the changes that let it follow peaks and waters
 * @property {string} identity
 * @property {string} title
 * @property {string} preset
 * @property {boolean} hasInput
 * @property {number} version
 * @property {Key[]} keys
 * @property {Slider[]} sliders
 * @property {Record<string, Record<string, string>>} values of each preset, and under "" of the recipe that was opened
 * @property {string[]} presets
 * @property {string[]} skies
 * @property {{name: string, format: string, hasMaps: boolean, steps: string}[]} engines
 * @property {{name: string, label: string, group: string}[]} formats
 */

/** @type {Start} */
export const start = await (await fetch("start")).json();

/** The server's refusal of a value, or of the whole request if the key is "". */
export class Problem extends Error {
  /** @param {{key: string, message: string}} said */
  constructor(said) {
    super(said.message);
    this.key = said.key;
  }
}

/** The server has stopped, or is no longer the one that served this page. */
export class Lost extends Error {}

/**
 * Gives a function that reads exactly so many bytes, and skips their padding.
 * @param {ReadableStream<Uint8Array>} body
 */
function reader(body) {
  const chunks = body.getReader();
  /** @type {Uint8Array} */
  let left = new Uint8Array();
  return async (/** @type {number} */ length) => {
    const bytes = new Uint8Array((length + 3) & ~3);
    for (let filled = 0; filled < bytes.length; ) {
      if (left.length === 0) {
        const { value } = await chunks.read();
        if (!value) throw new Lost();
        left = value;
      }
      const taken = left.subarray(0, bytes.length - filled);
      bytes.set(taken, filled);
      filled += taken.length;
      left = left.subarray(taken.length);
    }
    return bytes.subarray(0, length);
  };
}

/**
 * Throws an AbortError if the signal or a newer request cancels it.
 * @param {string} route
 * @param {object} request or a file to send as it is
 * @param {AbortSignal} [signal]
 * @returns {AsyncGenerator<Message>}
 */
export async function* ask(route, request, signal) {
  try {
    const body = request instanceof Blob ? request : JSON.stringify({ ...request, files: start.files });
    const response = await fetch(route, { method: "POST", body, signal });
    if (response.status === 400) throw new Problem({ key: "", message: await response.text() });
    if (!response.ok || !response.body) throw new Lost();
    const read = reader(response.body);
    for (;;) {
      const length = new DataView((await read(4)).buffer).getUint32(0, true);
      const { kind, data, parts: lengths } = JSON.parse(new TextDecoder().decode(await read(length)));
      const parts = [];
      for (const partLength of lengths) parts.push(await read(partLength));
      signal?.throwIfAborted();
      if (kind === "done") return;
      if (kind === "cancelled") throw new DOMException("a newer request came", "AbortError");
      if (kind === "problem") throw new Problem(data);
      yield { kind, data, parts };
    }
  } catch (error) {
    throw error instanceof TypeError ? new Lost() : error;
  }
}

/** @param {unknown} error */
export const isCancelled = (error) => error instanceof DOMException && error.name === "AbortError";

/** @param {Message} message */
export const pictureOf = (message) => new Blob(message.parts, { type: message.data });

/** @param {Uint8Array<ArrayBuffer>} part */
export const floatsOf = (part) => new Float32Array(part.buffer, 0, part.length / 4);
