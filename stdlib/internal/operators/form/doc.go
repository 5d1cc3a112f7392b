// Package form is the algebra of operators. It holds no grid functions: package
// canon puts numbers to what it derives.
//
// An [Operator] is a tree of sums and products of four primitives: a banded
// matrix along one axis ([Line]), a matrix of [Coefficient] values at each point,
// a dense matrix on a face ([PlaneMap]), and given [Data]. [Operator.Expand] turns the tree into stages, in which each
// scalar is a sum of terms
//
//	coefficient ∘ line ∘ operand,
//
// and an operand is a component of v, of the data, or of an earlier stage.
// Factors with constant coefficients are multiplied out, so that what cancels on
// paper cancels here, and curl curl − grad div costs no more than a Laplacian.
package form
