# Step to the call of collect, which
# moves a tuple on the root stack.
# Then try keeping it in %rbx instead.
	.globl main
main:
	pushq %rbp
	movq %rsp, %rbp
	movq $1024, %rdi
	movq $1024, %rsi
	callq initialize
	movq rootstack_begin(%rip), %r15
	movq $0, 0(%r15)
	addq $8, %r15

	movq free_ptr(%rip), %r11
	addq $16, free_ptr(%rip)
	movq $3, 0(%r11)
	movq $42, 8(%r11)
	movq %r11, -8(%r15)

	movq %r15, %rdi
	movq $0, %rsi
	callq collect

	movq -8(%r15), %r11
	movq 8(%r11), %rax
	subq $8, %r15
	popq %rbp
	retq
