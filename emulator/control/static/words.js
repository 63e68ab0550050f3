// How things are called on the page.

export const KINDS = {
  ticket: "Ticket",
  invoice: "Invoice",
  "debit-note": "Debit note",
  "credit-note": "Credit note",
  receipt: "Receipt",
  "non-fiscal": "Non-fiscal",
  dnfh: "DNFH",
  "x-report": "X report",
  "z-report": "Z report",
  audit: "Audit",
  notice: "Notice",
  copy: "Copy",
};

export const CONDITIONS = {
  paper_out: "Paper out",
  paper_low: "Paper low",
  journal_out: "Audit tape out",
  cover_open: "Cover open",
  offline: "Offline",
  drawer_open: "Drawer open",
  battery_low: "Battery low",
  slip_inserted: "Slip inserted",
  printer_error: "Jammed",
};

export const FAULTS = {
  drop_reply: "Lose the reply",
  drop_request: "Lose the request",
  corrupt_reply: "Corrupt the reply",
  split_reply: "Split the reply",
  delay: "Delay the reply",
  nak: "Answer NAK",
  power_cut: "Cut the power",
  paper_out_after: "Run out of paper after it",
  cable_pulled: "Pull the cable",
};

export const ADDRESSES = {
  port: "Serial port",
  link: "Link",
  aux_port: "Auxiliary port",
  device: "Device",
  tcp: "Raw TCP",
  rfc2217: "RFC 2217",
  ethernet: "Ethernet",
  spooler: "Spooler",
  spool_dir: "Spool folder",
};

export function title({ kind, letter, number }) {
  return [KINDS[kind] ?? kind, letter, number !== null && `no. ${number}`].filter(Boolean).join(" ");
}

export const minute = (time) => time.slice(0, 16).replace("T", " ");

/** Control characters would be invisible, and may be just what is wrong with a field. */
export function visible(text) {
  return text.replace(/[\x00-\x1f\x7f]/g, (control) =>
    control === "\x7f" ? "\u2421" : String.fromCharCode(0x2400 + control.charCodeAt(0)),
  );
}
