//go:build amd64 && unix && !noasm && !race

#include "go_asm.h"
#include "textflag.h"

// func enter(t *Thread)
// The code that it jumps to returns in its place. Registers are as in translate.go.
TEXT ·enter(SB), NOSPLIT|NOFRAME, $0-8
	CMPL runtime·writeBarrier(SB), $0
	JNE  marking
	MOVQ t+0(FP), DI
	MOVQ Thread_frame(DI), BX
	MOVQ Thread_fuel(DI), SI
	MOVQ Thread_pc(DI), AX
	MOVQ Instruction_native(AX), AX
	JMP  AX

marking:
	RET
