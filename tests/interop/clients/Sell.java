// Sells a ticket on the port in args[0], with jssc.
import jssc.SerialPort;

public class Sell {
    public static void main(String[] args) throws Exception {
        SerialPort port = new SerialPort(args[0]);
        port.openPort();
        boolean ready = port.setParams(9600, 8, 1, 0) && port.setDTR(true) && port.setRTS(true) && port.isCTS();
        if (!ready) throw new IllegalStateException("The printer is not ready.");
        char sequence = ' ';
        for (String command : new String[] {"@|T|T", "B|Yerba|2.0|60.50|21.00|M|0.0|0|T", "E"}) {
            String body = "\002" + sequence++ + command.replace('|', '\034') + "\003";
            port.writeString(body + String.format("%04X", body.chars().sum()));
            while (port.readBytes(1, 10000)[0] != 3) {}
            port.readBytes(4, 10000);
            port.writeInt(6);
        }
        port.closePort();
        System.out.println("sold");
    }
}
