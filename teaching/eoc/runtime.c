/* The runtime for --lang=eoc. It keeps the contract of Essentials of Compilation, so a compiler of
 * that course can link with it too. src/languages/eoc/contract.rs has the layout of a header. */

#include <inttypes.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TRAPPED = 255, ARRAY_BIT = 62, FIRST_POINTER_BIT = 7, TAG_MASK = 7 };

int64_t *fromspace_begin, *fromspace_end, *free_ptr;
int64_t *rootstack_begin, *rootstack_end;

static void fail(const char *message) {
    fprintf(stderr, "error: %s\n", message);
    exit(TRAPPED);
}

/* ---- Input and output */

int64_t read_int(void) {
    int64_t number;
    if (scanf("%" SCNd64, &number) != 1) fail("read: there is no integer next in the input");
    return number;
}

void print_int(int64_t number) { printf("%" PRId64, number); }

void print_bool(int64_t truth) { printf(truth ? "#t" : "#f"); }

/* ---- The heap */

static int64_t *new_space(uint64_t bytes) {
    int64_t *space = malloc(bytes);
    if (!space) fail("out of memory");
    return space;
}

void initialize(uint64_t root_bytes, uint64_t heap_bytes) {
    rootstack_begin = new_space(root_bytes);
    rootstack_end = rootstack_begin + root_bytes / sizeof(int64_t);
    free_ptr = fromspace_begin = new_space(heap_bytes);
    fromspace_end = fromspace_begin + heap_bytes / sizeof(int64_t);
}

static int is_array(int64_t header) { return header >> ARRAY_BIT & 1; }

static int64_t length(int64_t header) {
    return is_array(header) ? (header & ((INT64_C(1) << ARRAY_BIT) - 1)) >> 2 : header >> 1 & 63;
}

static int has_pointer(int64_t header, int64_t slot) {
    return header >> (is_array(header) ? 1 : FIRST_POINTER_BIT + slot) & 1;
}

/* Copies the object that *place points to, unless that has been done, and updates *place. The tags
 * are those of a plain pointer, and of a tuple and an array in the chapter on dynamic typing. */
static void forward(int64_t *place) {
    int64_t tag = *place & TAG_MASK;
    if (*place == 0 || (tag != 0 && tag != 2 && tag != 6)) return;
    int64_t *object = (int64_t *)(*place - tag);
    if (object[0] & 1) {
        int64_t words = 1 + length(object[0]);
        memcpy(free_ptr, object, words * sizeof(int64_t));
        object[0] = (int64_t)free_ptr;
        free_ptr += words;
    }
    *place = object[0] | tag;
}

/* Cheney's algorithm: the part of the new space that has not been scanned is the queue. */
static void copy_to_space_of(uint64_t bytes, int64_t *root_top) {
    int64_t *space = free_ptr = new_space(bytes);
    for (int64_t *root = rootstack_begin; root < root_top; root++) forward(root);
    for (int64_t *scan = space; scan < free_ptr; scan += 1 + length(*scan))
        for (int64_t slot = 0; slot < length(*scan); slot++)
            if (has_pointer(*scan, slot)) forward(&scan[1 + slot]);
    free(fromspace_begin);
    fromspace_begin = space;
    fromspace_end = space + bytes / sizeof(int64_t);
}

/* A space that would be more than half full is made larger, so that collections stay far apart. */
void collect(int64_t *root_top, uint64_t bytes) {
    uint64_t size = (fromspace_end - fromspace_begin) * sizeof(int64_t);
    copy_to_space_of(size, root_top);
    uint64_t needed = (free_ptr - fromspace_begin + (root_top - rootstack_begin)) * sizeof(int64_t) + bytes;
    if (needed > size / 2) copy_to_space_of(needed / sizeof(int64_t) * sizeof(int64_t) * 3, root_top);
}

/* ---- A full stack. The code of a right compiler can have no other fault. */

static void on_fault(int number) {
    static const char message[] = "error: the stack has overflowed, or the code has used a bad address\n";
    (void)number;
    fflush(stdout);
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(TRAPPED);
}

__attribute__((constructor)) static void watch_for_faults(void) {
    static char spare[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = on_fault, .sa_flags = SA_ONSTACK}, NULL);
}
