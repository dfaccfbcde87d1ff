/* Loaded with LD_PRELOAD, this plays a locked-down system. RESTRICT lists what it takes away. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int has(const char *restriction) {
    return strstr(getenv("RESTRICT"), restriction) != NULL;
}

static int fail(int cause) {
    errno = cause;
    return -1;
}

int memfd_create(const char *name, unsigned flags) {
    const unsigned executable = 0x10;
    if (has("no-memfd")) return fail(EPERM);
    if (has("old-kernel") && (flags & executable)) return fail(EINVAL);
    int file = syscall(SYS_memfd_create, name, flags & ~executable);
    if (has("memfd-noexec") || (has("memfd-must-ask") && !(flags & executable))) fchmod(file, 0666);
    return file;
}

/* A file in memory is on no mounted folder, and so not on TMPDIR's device. */
static int is_refused(int file) {
    struct stat program, folder;
    fstat(file, &program);
    stat(getenv("TMPDIR"), &folder);
    return has("folder-noexec") && program.st_dev == folder.st_dev;
}

int execvp(const char *path, char *const words[]) {
    const char *prefix = "/proc/self/fd/";
    if (strncmp(path, prefix, strlen(prefix)) == 0) {
        if (has("no-proc")) return fail(ENOENT);
        if (is_refused(atoi(path + strlen(prefix)))) return fail(EACCES);
    }
    return execvpe(path, words, environ);
}

int fexecve(int file, char *const words[], char *const environment[]) {
    if (is_refused(file)) return fail(EACCES);
    return syscall(SYS_execveat, file, "", words, environment, AT_EMPTY_PATH);
}
