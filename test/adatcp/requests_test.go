package adatcp

import (
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/SoftwareAG/adabas-go-api/adabas"
)

// recorder stands between a client and adabas_serve, and outlines each request.
type recorder struct {
	sync.Mutex
	outlines []string
}

func readFrame(from io.Reader) ([]byte, error) {
	frame := make([]byte, 40)
	if _, err := io.ReadFull(from, frame); err != nil {
		return nil, err
	}
	frame = append(frame, make([]byte, binary.BigEndian.Uint32(frame[8:])-40)...)
	_, err := io.ReadFull(from, frame[40:])
	return frame, err
}

// outline leaves out what depends on the fields that are asked for, and on who asks.
func outline(frame []byte) string {
	if binary.BigEndian.Uint32(frame[12:]) != 7 {
		return fmt.Sprintf("%q %x", frame[:16], frame[len(frame)-8:])
	}
	block := frame[64:]
	text := fmt.Sprintf("%q %x %q file %d, new ID %t, options %q", frame[40:48], frame[52:56],
		block[:8], binary.LittleEndian.Uint32(block[20:]), string(block[12:16]) == "\xff\xff\xff\xff", block[48:56])
	// The Go client has a search sorted by its descriptors, but a query needs no order.
	if command := string(block[6:8]); command != "S2" && command != "L1" {
		text += fmt.Sprintf(", Additions 1 %q", block[56:64])
	}
	for i := 0; i < int(binary.LittleEndian.Uint32(frame[56:])); i++ {
		text += fmt.Sprintf(" %q", frame[256+48*i:][:16])
	}
	return text
}

func (r *recorder) relay(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", "127.0.0.1:"+serverPort)
	if err != nil {
		return
	}
	defer server.Close()
	go io.Copy(client, server)
	for {
		frame, err := readFrame(client)
		if err != nil {
			return
		}
		r.Lock()
		r.outlines = append(r.outlines, outline(frame))
		r.Unlock()
		server.Write(frame)
	}
}

// record gives each different request that the work sends to its port, in order.
func record(t *testing.T, work func(port string)) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer listener.Close()
	var r recorder
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go r.relay(client)
		}
	}()
	work(fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))

	r.Lock()
	defer r.Unlock()
	text := ""
	for _, line := range r.outlines {
		// Only our client releases its command IDs.
		if !strings.Contains(text, line) && !strings.Contains(line, `RC"`) {
			text += line + "\n"
		}
	}
	return text
}

func TestLiveTablesAskAsTheGoClientDoes(t *testing.T) {
	type read func(*adabas.ReadRequest) (*adabas.Response, error)

	sql(`CREATE SERVER live FOREIGN DATA WRAPPER adabas_fdw OPTIONS (host '127.0.0.1', port '` + serverPort + `', fetch_size '10');
		CREATE FOREIGN TABLE live (isn bigint, ae text, "as" int) SERVER live OPTIONS (file '11')`)
	for query, read := range map[string]read{
		"live":                    func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadPhysicalSequence() },
		"live WHERE isn > 0":      func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadByISN() },
		"live WHERE isn = 7":      func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadISN(7) },
		"live WHERE ae = 'JONES'": func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadLogicalWith("AE=JONES") },
		`live WHERE ae = 'SMITH' AND "as" > 4950`: func(r *adabas.ReadRequest) (*adabas.Response, error) {
			return r.ReadLogicalWith("AE=SMITH AND AS>4950")
		},
		"adabas_histogram('live', 'ae')": func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.HistogramBy("AE") },
	} {
		theirs := record(t, func(port string) {
			_, err := read(reader(t, connect(t, port), staffFile, "AE"))
			check(t, err)
		})
		ours := record(t, func(port string) {
			sql(fmt.Sprintf("ALTER SERVER live OPTIONS (SET port '%s'); SELECT * FROM %s", port, query))
		})
		if ours != theirs {
			t.Errorf("%s: we send\n%sbut the Go client sends\n%s", query, ours, theirs)
		}
	}
}
