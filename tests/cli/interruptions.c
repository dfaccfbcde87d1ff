// Preloaded into a program, this interrupts it after every instruction from its first read onwards.
// It does the worst that the ABI allows a handler: it overwrites the stack beneath the red zone.

#define _GNU_SOURCE
#include <signal.h>
#include <ucontext.h>
#include <unistd.h>

enum { TRAP_FLAG = 0x100, RED_ZONE_BYTES = 128, WORDS_OVERWRITTEN = 128 };

static char own_stack[1 << 16];
static long interruptions;

static void interrupt(int signal, siginfo_t *info, void *context) {
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    volatile long *zone = (long *)(registers[REG_RSP] - RED_ZONE_BYTES);
    for (int word = 1; word <= WORDS_OVERWRITTEN; word++)
        zone[-word] = 8000;
    registers[REG_EFL] |= TRAP_FLAG;
    // Shows the test that the processor is stepping.
    if (++interruptions == 1000)
        (void)!write(STDOUT_FILENO, "interrupted\n", 12);
}

// Signals are slow, so start-up runs without them.
ssize_t read(int descriptor, void *buffer, size_t size) {
    stack_t stack = {.ss_sp = own_stack, .ss_size = sizeof own_stack};
    struct sigaction action = {.sa_sigaction = interrupt, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaltstack(&stack, 0);
    sigaction(SIGTRAP, &action, 0);
    raise(SIGTRAP);
    return 0;
}
