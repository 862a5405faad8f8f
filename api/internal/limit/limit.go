// Package limit words the refusal of what is over a configured limit.
package limit

import "fmt"

// Error is a refusal that names the limit and the setting that raises it.
type Error struct {
	What    string // such as "the unpacked file"
	Limit   string // such as "100 MB"
	Setting string // the key under [limits]
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s is over the limit of %s (the setting is limits.%s)", e.What, e.Limit, e.Setting)
}

// Megabytes returns the Error for a size.
func Megabytes(what string, megabytes int64, setting string) *Error {
	return &Error{What: what, Limit: fmt.Sprintf("%d MB", megabytes), Setting: setting}
}
