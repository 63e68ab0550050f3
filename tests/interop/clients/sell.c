/* Sells a ticket on the port in argv[1], as a C driver does: termios, modem lines, an exclusive claim. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define FS "\x1c"
#define NEED(test) if (!(test)) { perror(#test); return 1; }

int main(int argc, char **argv) {
    const char *commands[] = {"@" FS "T" FS "T",
                              "B" FS "Yerba" FS "2.0" FS "60.50" FS "21.00" FS "M" FS "0.0" FS "0" FS "T", "E"};
    struct stat found;
    struct termios line;
    int lines = TIOCM_DTR | TIOCM_RTS, port;
    NEED(argc == 2 && access(argv[1], R_OK | W_OK) == 0);
    NEED(stat(argv[1], &found) == 0 && S_ISCHR(found.st_mode));
    NEED((port = open(argv[1], O_RDWR | O_NOCTTY)) >= 0);
    NEED(ioctl(port, TIOCEXCL) == 0 && tcgetattr(port, &line) == 0);
    cfmakeraw(&line);
    cfsetspeed(&line, B9600);
    NEED(tcsetattr(port, TCSANOW, &line) == 0);
    NEED(ioctl(port, TIOCMBIS, &lines) == 0 && ioctl(port, TIOCMGET, &lines) == 0);
    NEED((lines & TIOCM_CTS) && (lines & TIOCM_DSR));
    for (int each = 0; each < 3; each++) {
        char frame[200], byte = 0;
        int sum = 0, length = sprintf(frame, "\x02%c%s\x03", 0x20 + 2 * each, commands[each]);
        for (int at = 0; at < length; at++) sum += frame[at];
        length += sprintf(frame + length, "%04X", sum);
        NEED(write(port, frame, length) == length);
        while (byte != 3) NEED(read(port, &byte, 1) == 1);
        for (int at = 0; at < 4; at++) NEED(read(port, &byte, 1) == 1);
        NEED(write(port, "\x06", 1) == 1);
    }
    printf("sold as user %d\n", (int)getuid());
    return 0;
}
