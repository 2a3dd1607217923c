package grade

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/problem"
	"github.com/ortutor/ortutor/engine/internal/source"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// claim is one part of an "answer:" line. A bare word or number has no name.
type claim struct {
	name string
	text source.Span
}

var (
	verdictWords = map[string]sheet.Status{"infeasible": sheet.Infeasible, "nofeasiblesolution": sheet.Infeasible,
		"nosolution": sheet.Infeasible, "unbounded": sheet.Unbounded, "failed": sheet.Failed, "fails": sheet.Failed, "diverges": sheet.Failed}
	objectiveWords = []string{"z", "f", "objective", "value", "total", "min", "max", "minimum", "maximum", "optimum", "tc"}
	objectiveNouns = []string{"cost", "profit", "return", "distance", "length", "value", "revenue", "z"}
	pointNouns     = []string{"root", "solution", "point", "minimiser", "minimizer", "maximiser", "maximizer"}

	ornament  = source.Pattern(`\*|^(max|min)\s+|(max|min|opt)$`)
	linking   = source.Pattern(`(?i)\s(?:and|at|with|when|where|giving)\s`)
	runOn     = source.Pattern(`[=≈] ?-?[\d./]+(?: \d+/\d+)?(\s+)\pL[\pL\d_*]* ?[=≈]`)
	equalling = source.Pattern(`(?i)\s*(?:~=|[=≈≃≅~:]|\sis(?: about| approximately)?\s)\s*`)
	remarked  = source.Pattern(`(?i)^(.*?[\d)])(?:\.|\s+\([a-z\d .]*[a-z]{2}[a-z\d .]*\)\.?|\s+(?:units?|approx|approximately|km|miles|dollars)\.?)$`)
	worded    = source.Pattern(`(?i)^([a-z]{2}[a-z ]*) (-?[\d./]+)$`)
)

// verdictOf reads a verdict, alone or in a sentence: "the problem is unbounded".
func verdictOf(c claim) (sheet.Status, bool) {
	text := strings.TrimRight(source.Fold(c.text.String()), ".")
	for _, filler := range []string{"problem", "solution"} {
		if rest := strings.TrimSuffix(text, filler); verdictWords[rest] != "" {
			text = rest
		}
	}
	status, ok := verdictWords[text]
	return status, ok
}

// clauses cuts a line at commas, at words such as "and", and between values that only a space parts.
func clauses(line source.Span) (all []source.Span) {
	for _, part := range line.Split(",;") {
		for strings.Contains(part.String(), " ") {
			at := linking().FindStringIndex(part.String())
			if next := runOn().FindStringSubmatchIndex(part.String()); next != nil && (at == nil || next[2] < at[0]) {
				at = next[2:]
			}
			if at == nil {
				break
			}
			all, part = append(all, part.Slice(0, at[0]).Trim()), part.From(at[1]).Trim()
		}
		all = append(all, part)
	}
	return all
}

// sides cuts a clause at each sign of equality. The last piece is the value.
func sides(part source.Span) (names []source.Span, value source.Span) {
	from := 0
	for _, at := range equalling().FindAllStringIndex(part.String(), -1) {
		if before := part.String()[:at[0]]; !strings.HasSuffix(before, "<") && !strings.HasSuffix(before, ">") && strings.Count(before, "(") <= strings.Count(before, ")") {
			names, from = append(names, part.Slice(from, at[0])), at[1]
		}
	}
	value = part.From(from)
	if !problem.IsNumber(value) {
		if at := remarked().FindStringSubmatchIndex(value.String()); at != nil {
			value = value.Slice(0, at[3])
		}
		if at := worded().FindStringSubmatchIndex(value.String()); at != nil && names == nil && (claim{name: source.Fold(value.String()[:at[3]])}).namesObjective() {
			names, value = []source.Span{value.Slice(0, at[3])}, value.From(at[4])
		}
	}
	return names, value
}

func claims(lines []source.Span, r step.Result) (all []claim) {
	for _, line := range lines {
		for _, part := range clauses(line) {
			names, text := sides(part)
			if !part.Empty() && !undone(text) {
				all = append(all, claimsOf(names, text, r)...)
			}
		}
	}
	return all
}

// claimsOf reads "x1 = x2 = 0", "(x1, x2) = (1, 2)", "x = (1, 2)" and "z = 3*2 + 4 = 10".
func claimsOf(names []source.Span, text source.Span, r step.Result) (all []claim) {
	var last source.Span
	var texts []source.Span
	if strings.HasPrefix(text.String(), "(") || strings.HasPrefix(text.String(), "[") {
		texts = problem.List(text)
	}
	for _, name := range names {
		last = name
		c := claim{source.Fold(name.String()), text}
		if listed := problem.List(name); strings.HasPrefix(name.String(), "(") && len(listed) == len(texts) {
			for i := range listed {
				all = append(all, claim{source.Fold(listed[i].String()), texts[i]})
			}
			return all
		}
		if i := c.number(r); c.fact(r) >= 0 || i >= 0 && len(texts) < 2 && !slices.ContainsFunc(all, func(d claim) bool { return d.number(r) == i }) {
			all = append(all, c)
		}
	}
	if all == nil && len(texts) > 1 && len(texts) == len(r.Variables) {
		for i, v := range r.Variables {
			all = append(all, claim{source.Fold(v.Name), texts[i]})
		}
	}
	if all == nil {
		all = []claim{{source.Fold(last.String()), text}}
	}
	return all
}

func endsInOneOf(name string, nouns []string) bool {
	return slices.ContainsFunc(nouns, func(noun string) bool { return strings.HasSuffix(name, noun) })
}

func (c claim) namesObjective() bool {
	head, _, _ := strings.Cut(cmp.Or(ornament().ReplaceAllString(c.name, ""), c.name), "(")
	return slices.Contains(objectiveWords, head) || endsInOneOf(head, objectiveNouns) ||
		slices.Contains(objectiveWords, strings.TrimPrefix(strings.TrimPrefix(head, "max"), "min"))
}

// fact finds which of the result's facts a claim is about, or gives -1.
func (c claim) fact(r step.Result) int {
	if k := slices.IndexFunc(r.Facts, func(f step.Fact) bool { return source.Fold(f.Name) == c.name }); k >= 0 {
		return k
	}
	if problem.IsNumber(c.text) && strings.Count(c.text.String(), "-") < 2 { // 1-3-6 is a route, and no sum
		return -1
	}
	return slices.IndexFunc(r.Facts, func(f step.Fact) bool {
		return c.name == "" && f.Name == "route" || len(f.Name) > 3 && (strings.HasSuffix(c.name, f.Name) || f.Name == "route" && strings.HasSuffix(c.name, "path"))
	})
}

// number finds which of the result's numbers a claim is about, or gives -1.
func (c claim) number(r step.Result) int {
	all := r.Numbers()
	named := func(name string) int {
		return slices.IndexFunc(all, func(v step.Named) bool { return source.Fold(v.Name) == name })
	}
	if i := named(c.name); i >= 0 {
		return i
	}
	bare := ornament().ReplaceAllString(c.name, "")
	if i := named(bare); i >= 0 {
		return i
	}
	place, _ := strconv.Atoi(strings.TrimPrefix(bare, "x"))
	switch numeric := problem.IsNumber(c.text); {
	case c.name == "" && !numeric:
	case len(r.Variables) == 1 && (c.name == "" || numeric && endsInOneOf(bare, pointNouns)):
		return 0
	case r.Objective.Term != nil && (c.name == "" || c.namesObjective()):
		return len(r.Variables)
	case len(r.Variables) > 1 && 0 < place && place <= len(r.Variables) && bare[0] == 'x' &&
		!slices.ContainsFunc(r.Variables, func(v step.Named) bool { return strings.ContainsAny(source.Fold(v.Name), "xy0123456789") }):
		return place - 1 // the problem names its variables with words, and the student numbers them
	}
	return -1
}
