package engine

import (
	"context"

	"github.com/ortutor/ortutor/engine/internal/grade"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// Solve works the problem by the rule, with every step. It fails if ctx is cancelled, or the tables are too large.
func Solve(ctx context.Context, p *Problem) (*sheet.Solution, error) {
	var steps []sheet.Step
	add := func(s sheet.Step) {
		s.Number = len(steps) + 1
		steps = append(steps, s)
	}
	t, result := p.prepared.Play(ctx, step.Observer{Seen: func(q *step.Question) { add(q.Step()) }})
	if err := result.Refusal(); err != nil {
		return nil, err
	}
	add(t.End(result))
	return p.solution(steps, t.Publish(result)), ctx.Err()
}

// Answer is Solve without the steps, and much faster.
func Answer(ctx context.Context, p *Problem) (*sheet.Solution, error) {
	t, result := p.prepared.Play(ctx, nil)
	return p.solution(nil, t.Publish(result)), ctx.Err()
}

// Verdict is Answer without the path, and on a large model faster still.
func Verdict(ctx context.Context, p *Problem) (*sheet.Solution, error) {
	t, result := p.prepared.WithoutPath().Play(ctx, nil)
	s := p.solution(nil, t.Publish(result))
	s.Result.Path = nil
	return s, ctx.Err()
}

func (p *Problem) solution(steps []sheet.Step, result sheet.Result) *sheet.Solution {
	m := p.Method()
	return &sheet.Solution{Title: p.Title(), Method: m.Name, Heading: m.Title, Problem: p.String(), Notes: p.Notes(),
		Decimals: m.Decimals, Steps: steps, Result: result}
}

// Work prints the problem and its tables as written work that Check reads. It fails if ctx is cancelled, or the tables are too large.
func Work(ctx context.Context, p *Problem) (string, error) { return p.write(ctx, grade.Style{}) }

// Worksheet is Work with the cells left empty.
func Worksheet(ctx context.Context, p *Problem) (string, error) {
	return p.write(ctx, grade.Style{Blank: true})
}

func (p *Problem) write(ctx context.Context, style grade.Style) (string, error) {
	t, result := p.prepared.Play(ctx, step.Observer{})
	if err := result.Refusal(); err != nil {
		return "", err
	}
	return grade.Write(p.versioned(), t, t.Answer(result), style).String(), ctx.Err()
}

// versioned is the problem with the line that says which format a saved file has.
func (p *Problem) versioned() string {
	if p.prepared.Problem.Has("format") {
		return p.String()
	}
	return "format: 1\n" + p.String()
}
