// The command as relaunch.js starts it. That process cannot pass on a SIGKILL, but its channel closes.
/** @returns {void} */
function stop() {
  process.kill(process.pid, "SIGTERM");
}

if (!process.connected) stop();
process.on("disconnect", stop);
process.channel?.unref();
await import("./postrider.js");
