// Requests that a well-behaved HTTP client cannot send.

import { connect } from "node:net";

/** Opens a connection and writes `text`. `closed` gives all that came back. */
export function raw(server, text = "") {
  const socket = connect(server.port, "127.0.0.1");
  socket.received = "";
  socket.on("data", (data) => (socket.received += data)).on("error", () => {});
  const closed = new Promise((resolve) => socket.on("close", () => resolve(socket.received)));
  socket.write(text, "latin1");
  return { socket, closed };
}

export const head = (line, ...headers) => [`${line} HTTP/1.1`, "Host: localhost", ...headers, "", ""].join("\r\n");
