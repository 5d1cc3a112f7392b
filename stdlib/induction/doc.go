// Package induction solves the magnetic induction equation for a given flow u,
//
//	∂B/∂t = curl(u × B + αB − η curl B) + S,
//
// by summation-by-parts differences, in one of two forms that agree while div B = 0:
//
//   - the [Paper] form is the energy-stable SBP-SAT scheme of U. Koley, "Implicit finite
//     difference schemes for the Magnetic Induction equations". It suits a flow that
//     passes through the domain;
//   - the [Conservative] form keeps the curl, and so the flux and div B. It suits closed
//     and periodic domains, and long runs.
//
// Both are written with the primitives of packages sbp, sat, operator and step, and nothing else.
package induction
