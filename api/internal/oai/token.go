package oai

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"strconv"
)

// position is a list and a place in it: all that a resumption token holds.
// Times are Unix seconds.
type position struct {
	Verb   string `json:"v"`
	Prefix string `json:"p,omitempty"`
	Set    string `json:"s,omitempty"`
	Until  int64  `json:"u,omitempty"`
	// Pass and Horizon are explained at walk.
	Pass    int   `json:"n,omitempty"`
	Horizon int64 `json:"h,omitempty"`
	// Stamp and After are the datestamp and path of the last item, or the last set's spec.
	Stamp int64  `json:"t,omitempty"`
	After string `json:"a,omitempty"`
	// Cursor counts the entries on earlier pages.
	Cursor int `json:"c,omitempty"`
}

// token needs no escaping in a URL. Its checksum is against damage: a token
// gives access to nothing that is not public.
func (p position) token() string {
	data, _ := json.Marshal(p) // cannot fail on strings and numbers
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
}

func badToken() error {
	return refuse(badResumptionToken, "the resumptionToken is not one that was given for this verb")
}

// resume moves to where the request's token says, if it has one.
func (x *exchange) resume(at *position) error {
	if !x.args.Has(tokenArg) {
		return nil
	}
	token := x.args.Get(tokenArg)
	data, err := base64.RawURLEncoding.DecodeString(token)
	*at = position{}
	if err != nil || len(data) < crc32.Size || json.Unmarshal(data[:len(data)-crc32.Size], at) != nil ||
		at.token() != token || at.Verb != x.verb || at.Cursor < 0 || at.Pass < 0 {
		return badToken()
	}
	return nil
}

// endPage writes the token, which is empty on the last of several pages (section 3.5).
func (x *exchange) endPage(at position, entries int, more bool, attributes ...string) {
	attributes = append(attributes, "cursor", strconv.Itoa(at.Cursor))
	at.Cursor += entries
	if more {
		x.body.leaf(tokenArg, at.token(), attributes...)
	} else if x.args.Has(tokenArg) {
		x.body.leaf(tokenArg, "", attributes...)
	}
}
