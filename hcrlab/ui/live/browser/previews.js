// Asking the visitor's Desk (desk.py) what the panel would show.

const PATIENCE_MS = 30_000;

/** A copy with one value replaced, which shares all else with the original. */
function replaced(original, [key, ...deeper], value) {
  if (key === undefined) return value;
  const copy = Array.isArray(original) ? [...original] : { ...original };
  copy[key] = replaced(original[key], deeper, value);
  return copy;
}

async function byRequest(url) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(url, { signal, cache: "no-store" }); // Spares a look in the cache.
  return response.ok ? response.text() : "";
}

function bySocket(socket, url) {
  return new Promise((resolve, reject) => {
    // Closing a dead socket takes a while, so this does not wait for it.
    const patience = setTimeout(() => reject(socket.close()), PATIENCE_MS);
    socket.onmessage = socket.onclose = ({ data }) => {
      clearTimeout(patience);
      resolve(data);
    };
    socket.send(url.search.slice(1));
  });
}

/** One question at a time. A socket is quickest, and plain requests serve while none is open. */
export class Previews {
  /** For when a hand comes to a slider. */
  expect(confirmed) {
    if (this.socket?.readyState <= WebSocket.OPEN) return;
    const { origin, pathname } = new URL(confirmed.preview, location);
    this.socket = new WebSocket(origin.replace("http", "ws") + pathname);
  }

  /** The content at these values, or null if the server dropped the question or is out of reach. */
  async at(confirmed, values) {
    const url = new URL(confirmed.preview, location);
    url.searchParams.set("values", JSON.stringify(values));
    try {
      const isOpen = this.socket?.readyState === WebSocket.OPEN;
      const reply = JSON.parse(await (isOpen ? bySocket(this.socket, url) : byRequest(url)));
      if (!Array.isArray(reply)) return reply;
      return reply.reduce((all, [path, value]) => replaced(all, path, value), confirmed.content);
    } catch {
      return null; // Nothing moves yet, and letting go still brings the final picture.
    }
  }

  close() {
    this.socket?.close();
  }
}
