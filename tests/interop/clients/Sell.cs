// Sells a ticket on the port in args[0], with System.IO.Ports.
using System;
using System.IO.Ports;
using System.Linq;

class Sell {
    static void Main(string[] args) {
        using (var port = new SerialPort(args[0], 9600) { ReadTimeout = 10000, DtrEnable = true, RtsEnable = true }) {
            port.Open();
            if (!port.CtsHolding || !port.DsrHolding) throw new Exception("The printer is not ready.");
            var sequence = ' ';
            foreach (var command in new[] { "@|T|T", "B|Yerba|2.0|60.50|21.00|M|0.0|0|T", "E" }) {
                var body = "\u0002" + sequence++ + command.Replace('|', '\u001c') + "\u0003";
                port.Write(body + body.Sum(each => (int)each).ToString("X4"));
                while (port.ReadByte() != 3) {}
                for (var digit = 0; digit < 4; digit++) port.ReadByte();
                port.Write("\u0006");
            }
        }
        Console.WriteLine("sold");
    }
}
