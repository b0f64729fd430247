package serve

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
)

// parent is the other end of a server. The Python package's tests cover the verbs; these cover what it never sends.
type parent struct {
	testing.TB
	requests *io.PipeWriter
	replies  *bufio.Reader
	ended    chan error
}

func start(t testing.TB) parent {
	in, requests := io.Pipe()
	replies, out := io.Pipe()
	p := parent{t, requests, bufio.NewReader(replies), make(chan error, 1)}
	go func() { p.ended <- Run(t.Context(), in, out) }()
	t.Cleanup(func() { _, _ = requests.Close(), replies.Close() })
	return p
}

func (p parent) send(line string) { _, _ = io.WriteString(p.requests, line+"\n") }

// call returns the last reply to a request.
func (p parent) call(line string) string {
	p.send(line)
	for {
		text, err := p.replies.ReadString('\n')
		var r reply
		if err != nil || json.Unmarshal([]byte(text), &r) != nil {
			p.Fatalf("%s gets %q (error: %v)", line, text, err)
		}
		if !r.More {
			return text
		}
	}
}

const unitInterval = `{"do": "define", "keep": 1, "rows": ["real 78", "number 0", "number 1", "uniform 0 1 2", "weight 3"]}`

func TestAGarbledCallFailsAlone(t *testing.T) {
	p := start(t)
	p.call(unitInterval)
	for _, c := range [][2]string{
		{`{"do": "dance"}`, `"fault"`},
		{`{"do": "ask", "on": 2}`, `"missing"`},
		{`{"do": "cdf", "on": 1}`, `"missing"`},
		{`{"do": "ask", "on": 1, "terms": [99]}`, `"fault"`},
		{`{"do": "ask", "on": 1, "terms": [4]}`, `"input"`},
		{`{"do": "ask", "on": 1, "rows": ["name zz"]}`, `"fault"`},
		{`{"do": "ask", "on": 1, "rows": ["number"]}`, `"fault"`},
		{`{"do": "ask", "on": 1, "rows": ["real 79"]}`, `"input"`},
		{`{"do": "ask", "on": 1, "rows": ["number 1/4", "< 0 5"], "terms": [6]}`, `"exact":"1/4"`},
	} {
		if got := p.call(c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%s gets %s, which lacks %s", c[0], got, c[1])
		}
	}
}

func TestWhatIsForgottenIsMissing(t *testing.T) {
	p := start(t)
	p.call(unitInterval)
	p.send(`{"do": "forget", "on": 1}`)
	if got := p.call(`{"do": "ask", "on": 1}`); !strings.Contains(got, `"missing"`) {
		t.Errorf("got %s", got)
	}
}

func TestTheServerEndsWithItsInput(t *testing.T) {
	for text, fails := range map[string]bool{"": false, `{"do": "def`: false, `{"size": 9}` + "\nhalf": false, "no JSON\n": true} {
		p := start(t)
		_, _ = io.WriteString(p.requests, text)
		_ = p.requests.Close()
		if err := <-p.ended; (err != nil) != fails {
			t.Errorf("after %q the error is %v", text, err)
		}
	}
}

func BenchmarkSmallQuery(b *testing.B) {
	p := start(b)
	p.call(unitInterval)
	for i := 0; b.Loop(); i++ {
		p.call(fmt.Sprintf(`{"do": "ask", "on": 1, "rows": ["number 0.%d", "< 0 5"], "terms": [6]}`, i))
	}
}
