package constrained

import "github.com/ortutor/ortutor/engine/internal/step"

// Methods is this package's part of the catalogue.
func Methods() []*step.Method { return nil }
