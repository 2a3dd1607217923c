package engine_test

import (
	"context"
	"fmt"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
)

func ExampleAnswer() {
	p, err := engine.Parse(engine.Text("max z = x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6"))
	if err != nil {
		fmt.Println(err)
		return
	}
	s, _ := engine.Answer(context.Background(), p)
	fmt.Println(s.Method, s.Result.Status, s.Result.Summary)
	// Output: simplex optimal x1 = 6/5, x2 = 8/5, z = 14/5, s1 = 0, s2 = 0
}

func ExampleParse_badInput() {
	_, err := engine.Parse(engine.Source{Name: "mine.or", Data: []byte("method: simplx\nmax z = x1")})
	fmt.Println(err)
	// Output:
	// mine.or:1:9: there is no method "simplx"
	//   method: simplx
	//           ^
	// Did you mean "simplex"? "ortutor methods" lists them all.
}

// A wrong answer is diagnosed. Taken all the same, it is what the run goes on from.
func ExampleStart() {
	p, _ := engine.Parse(engine.Text("method: newton\nf(x) = x^2 - 3\nstart: 2\ntolerance: 0.01"))
	run := engine.Start(context.Background(), p, sheet.Answer{Text: "2x"}, sheet.Answer{Text: "1"}, sheet.Answer{Text: "4"})
	defer run.Close()
	judgement, _ := run.Take(sheet.Answer{Text: "2.25"})
	fmt.Println(judgement.Diagnosis)
	hints, _ := run.Step().Blanks[1].Help()
	fmt.Println(hints[2])
	// Output:
	// adds the step
	// It is 2.0625.
}

func ExampleCheck() {
	m := engine.Check(context.Background(), engine.Text(`method: bisection
f(x) = x^2 - 3
interval: 1, 2
tolerance: 0.1
work:
  a    b  mid   f(mid)
  1    2  1.5   -0.75
  1.5  2  1.75  -0.0625`), nil)
	for _, mistake := range m.Mistakes {
		fmt.Println(mistake.Line, mistake.Column, mistake.Expected, mistake.Diagnosis)
	}
	// Output: 8 f(mid) 0.0625 sign
}

func ExampleGenerate() {
	text, _ := engine.Generate("simplex", engine.Draw{Seed: 7, Twist: "unbounded"})
	p, _ := engine.Parse(engine.Text(text))
	s, _ := engine.Answer(context.Background(), p)
	fmt.Println(s.Result.Status)
	// Output: unbounded
}
