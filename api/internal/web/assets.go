package web

import (
	"embed"
	"html/template"
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"
	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
)

//go:embed templates/*.html
var templateFiles embed.FS

var (
	//go:embed static/site.css
	styles []byte
	//go:embed static/site.js
	script []byte
	//go:embed static/icon.svg
	icon []byte
)

type asset struct {
	mediaType string
	content   []byte
	version   string
}

type assets map[string]asset

func loadAssets() assets {
	of := func(mediaType string, content []byte) asset {
		return asset{mediaType, content, strconv.FormatUint(xxh3.Hash(content), 36)}
	}
	return assets{"site.css": of("text/css", styles), "site.js": of("text/javascript", script), "icon.svg": of("image/svg+xml", icon)}
}

// serve lets browsers keep a file for good if its address names the version.
func (a assets) serve(c *gin.Context) {
	file, ok := a[c.Param("name")]
	if !ok {
		httpx.Refuse(c, http.StatusNotFound, "no such file")
		return
	}
	if c.Query("v") == file.version {
		c.Header("Cache-Control", "max-age=31536000, immutable")
	}
	httpx.Serve(c, file.mediaType, file.content)
}

func (s *Site) parseTemplates() map[string]*template.Template {
	functions := template.FuncMap{
		"path":   func(path string) string { return s.links.prefix + path },
		"asset":  func(name string) string { return s.links.prefix + "/static/" + name + "?v=" + s.assets[name].version },
		"number": number,
		"count":  count,
	}
	shared := template.Must(template.New("layout.html").Funcs(functions).ParseFS(templateFiles, "templates/layout.html", "templates/parts.html"))
	templates := map[string]*template.Template{}
	for _, name := range []string{"home", "search", "record", "listing", "editor", "import", "error"} {
		templates[name] = template.Must(template.Must(shared.Clone()).ParseFS(templateFiles, "templates/"+name+".html"))
	}
	return templates
}
