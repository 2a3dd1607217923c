package report

import (
	"fmt"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
)

// svg draws a picture as an element that needs no style sheet.
func svg(p *sheet.Picture) string {
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" width="%[1]gpt" role="img" aria-label="%[3]s"`+
		` font-family="sans-serif" font-size="%[4]g" text-anchor="middle" stroke-linejoin="round">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", drawingWidth, drawingHeight, escape(p.Title), letterHeight)
	d := draw(p)
	for _, s := range d.strokes {
		var points []string
		for _, at := range s.points {
			points = append(points, fmt.Sprintf("%.1f,%.1f", at.X, at.Y))
		}
		switch list := strings.Join(points, " "); {
		case s.radius > 0:
			fmt.Fprintf(&b, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill="#%s"/>`, s.points[0].X, s.points[0].Y, s.radius, s.colour)
		case s.opacity > 0:
			fmt.Fprintf(&b, `<polygon points="%s" fill="#%s" fill-opacity="%g"/>`, list, s.colour, s.opacity)
		default:
			fmt.Fprintf(&b, `<polyline points="%s" fill="none" stroke="#%s" stroke-width="%g"%s/>`,
				list, s.colour, s.weight, when(s.dashed, ` stroke-dasharray="4 3"`))
		}
		b.WriteByte('\n')
	}
	for _, l := range d.labels {
		if w := halfWidth(l.text) + 1.5; l.backed {
			fmt.Fprintf(&b, `<rect x="%.1f" y="%.1f" width="%.1f" height="%g" rx="3" fill="#fff"/>`, l.at.X-w, l.at.Y-letterHeight/2-1, 2*w, letterHeight+2)
		}
		fmt.Fprintf(&b, `<text x="%.1f" y="%.1f" fill="#%s">%s</text>`+"\n", l.at.X, l.at.Y+0.35*letterHeight, l.colour, scripted(l.text, `tspan baseline-shift="sub" font-size="75%"`, `tspan baseline-shift="super" font-size="75%"`))
	}
	return b.String() + "</svg>"
}
