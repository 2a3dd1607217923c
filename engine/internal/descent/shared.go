package descent

import "github.com/ortutor/ortutor/engine/internal/expr"

// Agrees reports whether a typed function of t is h, or h with its numbers rounded to at least that many places.
func Agrees(typed, h *expr.Expr, t string, least int) bool { return agrees(typed, h, t, least) }

// Tidy writes a function of t in a short form that Agrees accepts.
func Tidy(h *expr.Expr, t string) *expr.Expr { return tidy(h, t) }
