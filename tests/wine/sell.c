/* A Win32 program that sets DTR, reads the modem status and sells a ticket on the port in argv[1]. */
#include <stdio.h>
#include <windows.h>

#define FS "\x1c"
#define NEED(test) if (!(test)) { printf("%s: error %lu\n", #test, GetLastError()); return 1; }

int main(int argc, char **argv) {
    const char *commands[] = {"@" FS "T" FS "T",
                              "B" FS "Yerba" FS "2.0" FS "60.50" FS "21.00" FS "M" FS "0.0" FS "0" FS "T", "E"};
    DCB line = {sizeof line};
    COMMTIMEOUTS timeouts = {0, 0, 10000, 0, 10000};
    DWORD status, count;
    NEED(argc == 2);
    HANDLE port = CreateFileA(argv[1], GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    NEED(port != INVALID_HANDLE_VALUE);
    NEED(GetCommState(port, &line) && BuildCommDCBA("baud=9600 parity=N data=8 stop=1", &line));
    NEED(SetCommState(port, &line) && SetCommTimeouts(port, &timeouts));
    NEED(EscapeCommFunction(port, SETDTR));
    NEED(GetCommModemStatus(port, &status) && (status & MS_CTS_ON) && (status & MS_DSR_ON));
    for (int each = 0; each < 3; each++) {
        char frame[200], byte = 0;
        int sum = 0, length = sprintf(frame, "\x02%c%s\x03", 0x20 + 2 * each, commands[each]);
        for (int at = 0; at < length; at++) sum += frame[at];
        length += sprintf(frame + length, "%04X", sum);
        NEED(WriteFile(port, frame, length, &count, NULL));
        while (byte != 3) NEED(ReadFile(port, &byte, 1, &count, NULL) && count);
        for (int at = 0; at < 4; at++) NEED(ReadFile(port, &byte, 1, &count, NULL) && count);
        NEED(WriteFile(port, "\x06", 1, &count, NULL));
    }
    puts("sold");
    return !CloseHandle(port);
}
