package step

// The families under which methods are listed.
const (
	Decisions      = "Decisions and money"
	Matrices       = "Matrices"
	Linear         = "Linear programming"
	Transportation = "Transportation and assignment"
	OneVariable    = "Nonlinear: one variable"
	Unconstrained  = "Nonlinear: several variables"
	Constrained    = "Nonlinear: with constraints"
	Dynamic        = "Dynamic programming"
)
