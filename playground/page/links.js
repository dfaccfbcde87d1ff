// Text as part of an address: compressed, and in the base 64 that addresses allow.

/* exported toLink, fromLink */

/** A short link could otherwise stand for gigabytes. */
const LONGEST_LINKED = 4 << 20;

/** @param {string} text */
async function toLink(text) {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Null if the link has been damaged.
 * @param {string} link
 */
async function fromLink(link) {
  let length = 0;
  const limit = new TransformStream({
    transform(chunk, stream) {
      if ((length += chunk.length) > LONGEST_LINKED) stream.error();
      else stream.enqueue(chunk);
    },
  });
  try {
    const bytes = Uint8Array.from(atob(link.replaceAll("-", "+").replaceAll("_", "/")), (it) =>
      it.charCodeAt(0),
    );
    return await new Response(
      new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit),
    ).text();
  } catch {
    return null;
  }
}
