package web

import (
	"strconv"

	"github.com/gin-gonic/gin"
)

// link is a piece of our own text that leads somewhere.
type link struct {
	Text, Href string
	Current    bool
}

// pager leads to the other pages of a list. A link with no Href is a gap.
type pager struct {
	Previous, Next string
	Pages          []link
}

func pageCount(total, size int) int { return (total + size - 1) / size }

// newPager returns nil for a list of one page.
func newPager(current, last int, href func(page int) string) *pager {
	if last <= 1 {
		return nil
	}
	p := new(pager)
	if current > 1 {
		p.Previous = href(min(current-1, last))
	}
	if current < last {
		p.Next = href(current + 1)
	}
	previous := 0
	for _, n := range []int{1, current - 2, current - 1, current, current + 1, current + 2, last} {
		if n <= previous || n > last {
			continue
		}
		if n > previous+1 {
			p.Pages = append(p.Pages, link{Text: "…"})
		}
		p.Pages, previous = append(p.Pages, link{Text: number(n), Href: href(n), Current: n == current}), n
	}
	return p
}

// pageNumber returns the parameter "page", or 1 if it is no page's number.
func pageNumber(c *gin.Context) int {
	n, err := strconv.ParseInt(c.Query("page"), 10, 24)
	if err != nil {
		return 1
	}
	return max(int(n), 1)
}
