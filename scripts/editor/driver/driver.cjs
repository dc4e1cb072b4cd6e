/* eslint-disable @typescript-eslint/no-require-imports */
const { createServer } = require("node:net");
const { text } = require("node:stream/consumers");
const { compileFunction } = require("node:vm");
const vscode = require("vscode");

/** Each connection to the session's private socket brings one function, and takes back its value. */
exports.activate = (context) => {
  const server = createServer({ allowHalfOpen: true }, async (socket) => {
    try {
      const { source, args } = JSON.parse(await text(socket.iterator({ destroyOnReturn: false })));
      const action = compileFunction(`return ${source}`, ["require"])(require);
      socket.end(JSON.stringify({ value: await action(vscode, ...args) }));
    } catch (error) {
      socket.end(JSON.stringify({ error: error?.stack ?? String(error) }));
    }
  });
  // A reloaded window has a new extension host, which takes the socket over.
  require("node:fs").rmSync(process.env.EDITOR_DRIVER_SOCKET, { force: true });
  server.listen(process.env.EDITOR_DRIVER_SOCKET);
  context.subscriptions.push({ dispose: () => server.unref() });
};
