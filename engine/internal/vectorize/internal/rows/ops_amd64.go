//go:build !noasm

package rows

import "golang.org/x/sys/cpu"

func init() {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return
	}
	for op, row := range map[*Op]kernel{
		Add: addAVX2, Sub: subAVX2, Mul: mulAVX2, Div: divAVX2,
		Less: lessAVX2, LessEqual: lessEqualAVX2, Equal: equalAVX2, choose: selectAVX2,
		Neg: negAVX2, Abs: absAVX2, Sqrt: sqrtAVX2, Floor: floorAVX2,
		Sin: sinAVX2, Cos: cosAVX2, Exp: expAVX2,
	} {
		op.row = row
	}
}
