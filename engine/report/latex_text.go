package report

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
)

// texCommands spells the characters that TeX would obey, or lacks as text.
var texCommands = sync.OnceValue(func() map[rune]string {
	commands := map[rune]string{
		'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
		'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
		'[': `{[}`, ']': `{]}`, '*': `{*}`, '-': `-{}`, '"': `\textquotedbl{}`, '\'': `\textquotesingle{}`, '`': `\textasciigrave{}`,
		'‘': "`{}", '’': "'{}", '“': "``", '”': "''", '–': "--{}", '—': "---{}", '…': `\dots{}`, '€': `\texteuro{}`, '№': `No.`,
	}
	for pair := range strings.FieldsSeq(`−- ·\cdot ×\times ≤\le ≥\ge ≠\ne ≈\approx →\rightarrow ←\leftarrow ⇔\Leftrightarrow
		∞\infty ∇\nabla ∂\partial √\surd ∑\Sigma ∫\int ∈\in ±\pm ′{}' ″{}'' α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta
		θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
		Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX
		ά\acute\alpha έ\acute\varepsilon ή\acute\eta ί\acute\iota ό\acute{o} ύ\acute\upsilon ώ\acute\omega`) {
		runes := []rune(pair)
		commands[runes[0]] = `\ensuremath{` + string(runes[1:]) + `}`
	}
	for pair := range strings.FieldsSeq(`аa бb вv гg дd еe ёyo жzh зz иi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh
		щshch ъ'' ыy ь' эe юyu яya єye іi їyi ґg ўw ђdj јj љlj њnj ћc џdz`) {
		runes := []rune(pair)
		letter, latin, capital := runes[0], string(runes[1:]), unicode.ToUpper(runes[0])
		commands[letter] = fmt.Sprintf(`\cyr{%s}{%c}`, latin, letter)
		commands[capital] = fmt.Sprintf(`\cyr{%s}{%c}`, strings.ToUpper(latin[:1])+latin[1:], capital)
	}
	return commands
})

// inT1 reports whether pdflatex can print a character with its usual fonts.
func inT1(r rune) bool {
	return r <= 'ž' && !strings.ContainsRune("ĦħĸĿŀŉŦŧ", r) || strings.ContainsRune("ȘșȚț", r)
}

// tex escapes text.
func tex(text string) string {
	var b strings.Builder
	for _, r := range clean(text) {
		if command, ok := texCommands()[r]; ok {
			b.WriteString(command)
		} else if inT1(r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, `\uni{%04X}{%c}`, r, r)
		}
	}
	return b.String()
}

func texMath(text string) string {
	var b strings.Builder
	typeset(text, func(run string, s script) {
		switch run = tex(run); s {
		case subscript:
			run = command("textsubscript", run)
		case superscript:
			run = command("textsuperscript", run)
		}
		b.WriteString(run)
	})
	return b.String()
}

// command applies a command to markup, unless there is none.
func command(name, markup string) string { return when(markup != "", `\`+name+"{"+markup+"}") }
