package screen

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// save asks for a file's name and writes the text there. It replaces a file only when asked twice.
func (a *App) save(name, text string, saved func(name string)) {
	warned := ""
	a.ask("Save as", "The file goes in the current folder unless you give a path.", name, func(name string) string {
		if name == "" {
			return "Type a name for the file."
		}
		path := name
		if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") {
			path = filepath.Join(home, name[2:])
		}
		if _, err := os.Lstat(path); err == nil && warned != name {
			warned = name
			return name + " exists. Press Enter again to replace it, or type another name."
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			if failed, ok := errors.AsType[*fs.PathError](err); ok {
				err = failed.Err
			}
			return "It cannot be saved there: " + err.Error() + ". Try another name."
		}
		saved(name)
		return ""
	})
}
