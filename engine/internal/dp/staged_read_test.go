package dp

import (
	"slices"
	"testing"

	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/step"
)

func TestAStagesTableMayHaveOneColumn(t *testing.T) {
	general := Methods()[slices.IndexFunc(Methods(), func(m *step.Method) bool { return m.Name == "dp" })]
	trial, err := general.Try("goal: max\nstates: 0 to 3\ndecisions: 0 to 3\ninitial: 3\nnext: s - d\nreturn: price*d\nstages:\n  price\n  5\n  2\n")
	if err != nil || !trial.Objective.Term.On(step.Own).Equal(number.Int(15)) {
		t.Errorf("%v, %s", err, trial.Message)
	}
}
