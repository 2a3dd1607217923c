package screen

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/tui/internal/draw"
)

// item is a line of a menu. One that opens nothing is a heading.
type item struct {
	text, aside string
	sign        draw.Span
	about       string // shown while it is in hand
	words       string // further words to find it by
	open        func()
}

// menu is a list to choose from, which narrows as one types.
type menu struct {
	title, tagline string
	list           func(*App) []item
	extra          func(*App) []action // may be nil

	items     []item
	at, top   int
	height    int
	searching bool
	query     field
}

const menuTop = 2

// refresh keeps the items that match, under their headings.
func (m *menu) refresh(a *App) {
	m.items = m.list(a)
	if words := strings.Fields(strings.ToLower(m.query.Value())); len(words) > 0 {
		var kept []item
		heading := item{}
		for _, it := range m.items {
			text := strings.ToLower(it.text + " " + it.words + " " + heading.text)
			switch {
			case it.open == nil:
				heading = it
			case !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }):
				if heading.text != "" && !slices.ContainsFunc(kept, func(k item) bool { return k.open == nil && k.text == heading.text }) {
					kept = append(kept, heading)
				}
				kept = append(kept, it)
			}
		}
		m.items = kept
	}
	m.move(0)
}

// move goes by so many items, and comes to rest on one that opens something.
func (m *menu) move(by int) {
	m.at = max(0, min(m.at+by, len(m.items)-1))
	for _, way := range []int{max(-1, min(1, by*2+1)), 1, -1} {
		for i := m.at; 0 <= i && i < len(m.items); i += way {
			if m.items[i].open != nil {
				m.at = i
				return
			}
		}
	}
}

func (m *menu) actions(a *App) (actions []action) {
	if m.at < len(m.items) && m.items[m.at].open != nil {
		actions = []action{told("↑↓", "choose"), on("enter", "open", m.items[m.at].open),
			also("down tab", "down", func() { m.move(1) }), also("up shift+tab", "up", func() { m.move(-1) }),
			also("pgdown", "a page down", func() { m.move(m.height) }), also("pgup", "a page up", func() { m.move(-m.height) }),
			also("home", "the top", func() { m.move(-len(m.items)) }), also("end", "the bottom", func() { m.move(len(m.items)) })}
	}
	if m.extra != nil {
		actions = append(actions, m.extra(a)...)
	}
	if m.searching {
		return append(actions, on("esc", "clear", func() { m.searching, m.query = false, field{}; m.refresh(a) }))
	}
	return append(actions, on("/", "search", m.search), a.back())
}

func (m *menu) search() { m.searching, m.query = true, newField("") }

func (m *menu) update(a *App, msg tea.Msg) {
	switch key := msg.(type) {
	case entered:
		m.refresh(a)
	case tea.KeyMsg:
		if !m.searching && key.Type == tea.KeyRunes {
			m.search()
		}
		if m.searching {
			m.query.update(key)
			m.at = 0
			m.refresh(a)
		}
	case tea.MouseMsg:
		m.move(wheel(msg))
		_, y, ok := clicked(msg)
		if i := y - menuTop + m.top; ok && y >= menuTop && y < menuTop+m.height && i < len(m.items) && m.items[i].open != nil {
			m.at = i
			m.items[i].open()
		}
	}
}

func (m *menu) view(_ *App, f *draw.Frame) {
	f.Put(f.Put(1, 0, m.title, draw.Heading)+2, 0, m.tagline, draw.Faint)
	if m.searching {
		m.query.draw(f, 1, 1, "Search")
	}
	m.height = f.H - menuTop - 4
	m.top = max(0, min(max(m.top, m.at-m.height+2), m.at-1, len(m.items)-m.height))
	width := min(f.W-2, 78)
	for i, it := range m.items[m.top:min(len(m.items), m.top+m.height)] {
		y, aside := menuTop+i, f.Cut(f.Text(it.aside), width/3)
		text, x, style := f.Cut(f.Text(it.text), width-draw.Width(aside)-8), 5, draw.Normal
		switch {
		case it.open == nil:
			x, style = 1, draw.Strong
		case m.top+i == m.at:
			f.Put(1, y, f.Or("›", ">"), draw.Accent)
			x, text, style = 4, " "+text+" ", draw.Active
		}
		f.Put(3, y, it.sign.Text, it.sign.Style)
		f.Put(x, y, text, style)
		f.Put(1+width-draw.Width(aside), y, aside, draw.Faint)
	}
	if m.top+m.height < len(m.items) {
		f.Put(5, menuTop+m.height, f.Or("↓ more", "v more"), draw.Faint)
	}
	about := "Nothing matches. Esc clears the search."
	if m.at < len(m.items) {
		about = m.items[m.at].about
	}
	f.Lines(draw.Box{X: 1, Y: f.H - 3, W: width, H: 2}, f.Wrap(width, draw.Span{Text: about, Style: draw.Math}))
}
