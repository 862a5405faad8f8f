package api_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// startChromium returns the context of a browser that can reach only loopback.
func startChromium(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.DisableGPU, chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 { // Chromium will not start as root otherwise
		options = append(options, chromedp.NoSandbox)
	}
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeBrowser := chromedp.NewContext(allocator)
	t.Cleanup(closeBrowser)
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// tab is one test's view of the browser.
type tab struct {
	*testing.T
	ctx context.Context
}

// openTab fails the test on any script error or breach of the Content-Security-Policy.
func openTab(chromium context.Context, t *testing.T) tab {
	ctx, closeTab := chromedp.NewContext(chromium)
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleException || strings.Contains(m.Text, "Content Security Policy")) {
				t.Errorf("the console says: %s", m.Text)
			}
		}
	}()
	limited, cancel := context.WithTimeout(ctx, 2*time.Minute)
	t.Cleanup(func() { cancel(); closeTab(); <-done })
	return tab{t, limited}
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// load takes a step that leads to another page.
func (b tab) load(step chromedp.Action[chromedp.Void]) {
	b.Helper()
	if _, err := chromedp.RunResponse(b.ctx, step); err != nil {
		b.Fatal(err)
	}
}

func (b tab) eval(expression string) string {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func (b tab) text(selector string) string {
	b.Helper()
	return b.eval(fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent.trim()).join("|")`, selector))
}

func clickOn(selector, text string) chromedp.Action[chromedp.Void] {
	return chromedp.Click(chromedp.JSPath(fmt.Sprintf(`[...document.querySelectorAll(%q)].find(e => e.textContent.trim().startsWith(%q))`, selector, text)))
}

func typeIn(selector, keys string) chromedp.Action[chromedp.Void] {
	return chromedp.SendKeys(chromedp.CSS(selector), keys)
}

func TestInChromium(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	chromium, s := startChromium(t), start(t, setup{}).importSamples()
	for _, test := range []struct {
		name string
		run  func(tab, *server)
	}{
		{"search, narrow and walk the hierarchy", searchAndWalk},
		{"download an export", downloadExport},
		{"run a query", runQuery},
		{"import a file without scripts", importFile},
		{"drop a file", dropFile},
		{"fit a phone", fitPhone},
		{"Yasgui from another origin", queryWithYasgui},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(openTab(chromium, t), s) })
	}
}

func searchAndWalk(b tab, s *server) {
	b.do(chromedp.Navigate(s.URL))
	b.load(typeIn("main input[name=q]", "lighthouse\r"))
	b.load(clickOn("#facet-source a", "EAD"))
	b.load(clickOn("#facet-type a", "Collection"))
	same(b, b.text(".applied [dir]"), "Type: Collection|Source: EAD")
	b.load(clickOn(".hits .name a", lighthouseFonds))
	for _, part := range []string{"Keepers' logs", "Logs of the Gannet Reef light", "Log of the great storm"} {
		b.load(clickOn("#contents .name a", part))
		same(b, b.text("h1")+"|"+b.text(".tree [aria-current]"), part+"|"+part)
	}
	b.load(clickOn(".tree a", "Minutes of the Board"))
	b.load(clickOn(".crumbs a", lighthouseFonds))
	same(b, b.text("h1"), lighthouseFonds)
}

func downloadExport(b tab, s *server) {
	folder, path := b.TempDir(), s.titled(lighthouseFonds)
	b.do(chromedp.Navigate(s.URL + path))
	allow := browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder}
	if _, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, allow); err != nil {
		b.Fatal(err)
	}
	b.do(clickOn("#downloads a", "RIF-CS"))
	file, want := filepath.Join(folder, "collection_"+filepath.Base(path)+".rif.xml"), s.get(path+"?format=rif").is(200, "<registryObjects").body
	for {
		if content, err := os.ReadFile(file); err == nil && string(content) == want {
			return
		}
		b.do(chromedp.Sleep(50 * time.Millisecond)) // fails at the tab's deadline
	}
}

func runQuery(b tab, s *server) {
	const query = "SELECT ?s {\n  ?s dc:identifier 'SLB/1' ?oops\n}"
	b.do(chromedp.Navigate(s.URL+"/sparql"), chromedp.SetValue(chromedp.CSS("#query"), query))
	b.load(clickOn("#editor button", "Run"))
	same(b, b.text("#problem mark"), "?oops")
	same(b, b.eval("document.activeElement.selectionStart"), strconv.Itoa(strings.Index(query, "?oops")))
	b.do(chromedp.KeyEvent("#"))
	b.load(clickOn("#editor button", "Run"))
	b.do(chromedp.Navigate(b.eval("location.href"))) // as whoever it is shared with
	b.load(chromedp.Click(chromedp.CSS("tbody a")))
	same(b, b.text("h1"), "Minutes of the Board")
}

func importFile(b tab, _ *server) {
	empty := start(b.T, setup{})
	if _, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}); err != nil {
		b.Fatal(err)
	}
	file := testenv.Root(b, "testdata", "samples", "frog-calls.rif.xml")
	b.do(chromedp.Navigate(empty.URL+"/import"), chromedp.SetUploadFiles(chromedp.CSS("#upload input[type=file]"), []string{file}))
	b.load(clickOn("#upload button", "Preview"))
	same(b, b.text(".specimen .title"), "Frog calls of the Sample Wetlands")
	same(b, empty.csv(anyTriples), "false")
	b.load(typeIn("#store input[name=token]", token+"\r"))
	b.load(clickOn("#report a", "Frog calls"))
	same(b, b.text("h1"), "Frog calls of the Sample Wetlands")
}

func dropFile(b tab, s *server) {
	b.do(chromedp.Navigate(s.URL + "/import"))
	b.load(chromedp.Func(func(context.Context, *chromedp.Target) error {
		b.eval(`(dataTransfer => {
			dataTransfer.items.add(new File(['<a> <http://purl.org/dc/terms/title> "Dropped" .'], "a.ttl"));
			document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
		})(new DataTransfer())`)
		return nil
	}))
	same(b, b.text(".specimen .title"), "Dropped")
}

func fitPhone(b tab, s *server) {
	b.do(chromedp.EmulateViewport(320, 640))
	for _, path := range []string{
		"/", "/search", "/import", "/sparql?q=" + url.QueryEscape("SELECT * { ?s ?p ?o } LIMIT 9"),
		s.titled("Log of the great storm"), s.titled("Frog calls of the Sample Wetlands"),
	} {
		b.do(chromedp.Navigate(s.URL + path))
		same(b, path+" scrolls sideways: "+b.eval("document.documentElement.scrollWidth > innerWidth"), path+" scrolls sideways: false")
	}
}

// yasguiPage switches off the default endpoint and the autocompleters, which call other hosts.
const yasguiPage = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<link rel="stylesheet" href="yasgui.min.css"><script src="yasgui.min.js"></script><div id="yasgui"></div>
<script>
Yasgui.Yasqe.defaults.autocompleters = [];
Yasgui.defaults.yasqe.autocompleters = [];
Yasgui.Yasqe.defaults.requestConfig.endpoint = %[1]q;
new Yasgui(document.getElementById("yasgui"), {
  requestConfig: {endpoint: %[1]q}, endpointCatalogueOptions: {getData: () => []},
}).getTab().setQuery('SELECT ?title { ?s <http://purl.org/dc/elements/1.1/identifier> "SLB/1" ; <http://purl.org/dc/elements/1.1/title> ?title }');
</script>`

func queryWithYasgui(b tab, s *server) {
	build := testenv.Root(b, "testdata", "clients", "node_modules", "@zazuko", "yasgui", "build")
	if _, err := os.Stat(build); err != nil {
		testenv.Missing(b, "Yasgui (run npm install in testdata/clients)")
	}
	routes := http.NewServeMux()
	routes.Handle("/", http.FileServer(http.Dir(build)))
	routes.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Security-Policy", "connect-src "+s.URL) // so that a call to anywhere else fails the test
		fmt.Fprintf(w, yasguiPage, s.URL+"/sparql")
	})
	origin := httptest.NewServer(routes)
	defer origin.Close()
	b.do(chromedp.Navigate(origin.URL), chromedp.Click(chromedp.CSS(".yasqe_queryButton")), chromedp.WaitVisible(chromedp.CSS(".yasr tbody td")))
	if rows := b.text(".yasr tbody tr"); !strings.Contains(rows, "Minutes of the Board") {
		b.Errorf("Yasgui shows %q", rows)
	}
}
