// Sells on a Hasar over TCP, loses the reply to the close, and checks that the sale was charged once.
// Needs Node 18 or later, and no package:  fiscalemu run --tcp 0 -- node sale.mjs
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";

const { FISCALEMU_TCP, FISCALEMU_URL } = process.env;
assert.ok(FISCALEMU_TCP && FISCALEMU_URL, "Run it as: fiscalemu run --tcp 0 -- node sale.mjs");

async function api(method, path, body) {
  const response = await fetch(`${FISCALEMU_URL}/api/printers/default${path}`, {
    method,
    headers: { "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
  return response.json();
}

const [host, port] = FISCALEMU_TCP.split(":");
const line = connect({ host, port: Number(port), noDelay: true }).setEncoding("latin1");
let heard = "";
let sequence = 0x20;

line.on("data", (data) => {
  heard += data;
  for (let found; (found = /(\x02[^\x02\x03]*\x03)(.{4})/s.exec(heard)); ) {
    const [frame, body, sum] = found;
    heard = heard.slice(found.index + frame.length);
    const sound = sum === checksum(body);
    line.write(sound ? "\x06" : "\x15"); // ACK or NAK
    if (sound && body.charCodeAt(1) === sequence) line.emit("reply", body.slice(4, -1).split("\x1c"));
  }
});

function checksum(body) {
  const sum = Buffer.from(body, "latin1").reduce((total, byte) => total + byte, 0);
  return (sum & 0xffff).toString(16).toUpperCase().padStart(4, "0");
}

async function command(opcode, ...fields) {
  sequence = sequence < 0x7e ? sequence + 2 : 0x20;
  const body = `\x02${String.fromCharCode(sequence, opcode)}${["", ...fields].join("\x1c")}\x03`;
  for (let tries = 0; tries < 4; tries++) {
    line.write(body + checksum(body), "latin1"); // a retry is the same frame, so it cannot run twice
    try {
      const [reply] = await once(line, "reply", { signal: AbortSignal.timeout(500) });
      assert.equal(parseInt(reply[1], 16) & 0x78, 0, `rejected with ${reply[1]}`);
      return reply;
    } catch (error) {
      if (error.name !== "AbortError") throw error;
    }
  }
  throw new Error("The printer does not answer.");
}

await api("POST", "/faults", { kind: "drop_reply", opcode: "45" });

await command(0x40, "T", "T");
await command(0x42, "Yerba", "2.0", "60.50", "21.00", "M", "0.0", "0", "T");
await command(0x44, "Efectivo", "200.00", "T", "0");
const [, , number] = await command(0x45);
line.end();

assert.deepEqual(await api("GET", "/problems"), []);
const documents = await api("GET", "/documents");
assert.deepEqual(documents.map((each) => [each.number, each.total]), [[Number(number), "121.00"]]);
assert.deepEqual(await api("GET", "/faults"), [], "the fault has struck");
console.log(documents[0].lines.join("\n"));
console.log(`Ticket ${number} was charged once.`);
