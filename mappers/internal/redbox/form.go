package redbox

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
)

// form is a record's fields, or those below one key, such as one creator's.
type form struct {
	*fields
	prefix string
	slot   int // its number in a list, or -1
}

type fields struct {
	byKey map[string]*field // by folded key
	slots map[string][]int  // the numbers that follow a folded key
	all   []*field
}

type field struct {
	name string // as written, with N for each number
	key  string
	text string
	read bool
}

var separators = strings.NewReplacer(":", ".", "_", ".")

// fold makes the spellings of a key one: the documentation, the files and the
// portal differ in where they put ':', '.' and '_'.
func fold(key string) string { return strings.ToLower(separators.Replace(strings.TrimSpace(key))) }

func join(prefix, key string) string {
	if prefix == "" || key == "" {
		return prefix + key
	}
	return prefix + "." + key
}

// flatten lists the values that are not blank. An envelope's metadata is lifted to the top.
func flatten(v *input.Value, envelope bool) form {
	f := &fields{byKey: map[string]*field{}, slots: map[string][]int{}}
	for _, member := range v.Members {
		if envelope && member.Key == "metadata" {
			f.add("", member)
		} else {
			f.add(member.Key, member)
		}
	}
	for key, slots := range f.slots {
		slices.Sort(slots)
		f.slots[key] = slices.Compact(slots)
	}
	return form{fields: f, slot: -1}
}

func (f *fields) add(key string, v *input.Value) {
	for i, member := range v.Members {
		if v.Kind == input.Array {
			f.add(join(key, strconv.Itoa(i+1)), member)
		} else {
			f.add(join(key, member.Key), member)
		}
	}
	text := v.Text()
	if text == "" || text == "null" {
		return
	}
	steps := strings.Split(fold(key), ".")
	for i, step := range steps {
		if n, ok := slotNumber(step); ok {
			steps[i] = strconv.Itoa(n)
			list := strings.Join(steps[:i], ".")
			f.slots[list] = append(f.slots[list], n)
		}
	}
	added := &field{name: withoutNumbers(key), key: strings.Join(steps, "."), text: text}
	if earlier := f.byKey[added.key]; earlier != nil && earlier.text == text {
		return
	}
	f.byKey[added.key], f.all = added, append(f.all, added)
}

func slotNumber(step string) (int, bool) {
	n, err := strconv.Atoi(step)
	return n, err == nil && n >= 0
}

func withoutNumbers(key string) string {
	steps := strings.Split(key, ".")
	for i, step := range steps {
		if _, ok := slotNumber(step); ok {
			steps[i] = "N"
		}
	}
	return strings.Join(steps, ".")
}

// at returns the fields below a key.
func (f form) at(key string) form { return form{f.fields, join(f.prefix, fold(key)), -1} }

// text returns the first value of any of the keys, of which "" is the form's own.
// It marks that value as read, and others that are the same.
func (f form) text(keys ...string) (text string) {
	for _, key := range keys {
		if found := f.byKey[f.at(key).prefix]; found != nil && (text == "" || text == found.text) {
			text, found.read = found.text, true
		}
	}
	return text
}

// line is text as plain text on one line.
func (f form) line(keys ...string) string { return input.OneLine(f.prose(keys...)) }

// prose is text as plain text.
func (f form) prose(keys ...string) string { return input.PlainText(f.text(keys...)) }

// ticked reports whether a box is ticked. Anything that does not say no says yes.
func (f form) ticked(keys ...string) (ticked bool) {
	for _, key := range keys {
		for _, box := range f.rows(key) { // the portal saves some boxes as lists
			ticked = !slices.Contains([]string{"", "false", "off", "no", "0"}, strings.ToLower(box.text(""))) || ticked
		}
	}
	return ticked
}

// rows returns the rows of the lists at some keys, each list in the order of its
// numbers. A list of one may be written without a number, so that row comes first.
func (f form) rows(keys ...string) (rows []form) {
	for _, key := range keys {
		rows = append(append(rows, f.at(key)), f.numbered(key)...)
	}
	return rows
}

func (f form) numbered(key string) (rows []form) {
	list := f.at(key)
	for _, n := range f.slots[list.prefix] {
		rows = append(rows, form{f.fields, join(list.prefix, strconv.Itoa(n)), n})
	}
	return rows
}

// skip marks single fields as read.
func (f form) skip(keys ...string) {
	for _, key := range keys {
		f.text(key)
	}
}

// skipBelow marks all the fields at or below some keys as read, and returns the keys that had any.
func (f form) skipBelow(keys ...string) (found []string) {
	for _, key := range keys {
		prefix := f.at(key).prefix + "."
		for _, field := range f.all {
			if !field.read && strings.HasPrefix(field.key+".", prefix) {
				field.read, found = true, append(found, key)
			}
		}
	}
	return slices.Compact(found)
}

// unread returns the names of the fields that have a value and were not read.
func (f form) unread() (names []string) {
	for _, field := range f.all {
		if !field.read {
			names = append(names, field.name)
		}
	}
	return names
}
