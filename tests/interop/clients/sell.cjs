// Sells a ticket on the port in the first argument, with the package serialport.
const { on } = require("node:events");
const { promisify } = require("node:util");
const { SerialPort } = require("serialport");

async function sell(path) {
  const port = new SerialPort({ path, baudRate: 9600, autoOpen: false });
  const call = (name, ...rest) => promisify(port[name]).apply(port, rest);
  await call("open");
  await call("set", { dtr: true, rts: true });
  if (!(await call("get")).cts) throw new Error("The printer is not ready.");
  const chunks = on(port, "data");
  let sequence = 0x20;
  for (const command of ["@|T|T", "B|Yerba|2.0|60.50|21.00|M|0.0|0|T", "E"]) {
    const body = Buffer.from(`\x02${String.fromCharCode(sequence++)}${command.replaceAll("|", "\x1c")}\x03`);
    const sum = body.reduce((total, byte) => total + byte, 0);
    port.write(body + sum.toString(16).toUpperCase().padStart(4, "0"));
    for (let reply = ""; !/\x03.{4}$/.test(reply); ) reply += (await chunks.next()).value[0];
    port.write("\x06");
  }
  await call("drain");
  await call("close");
  console.log("sold");
}

sell(process.argv[2]);
