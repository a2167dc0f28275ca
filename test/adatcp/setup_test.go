// Package adatcp runs the vendor's Go client against adabas_serve, on loopback.
// scripts/test adatcp provides the PostgreSQL server, and points libpq at it.
package adatcp

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/SoftwareAG/adabas-go-api/adabas"
)

const (
	staffFile   = 11
	scratchFile = 16
)

const setupSQL = `
CREATE EXTENSION adabas_fdw;
CREATE SERVER hr FOREIGN DATA WRAPPER adabas_fdw;
CREATE FOREIGN TABLE staff () SERVER hr OPTIONS (file '11', encoding 'UTF-8', fdt '
  1,AA,8,A,DE,UQ
  1,AE,20,A,DE
  1,AS,5,P,DE
  1,AZ,3,A,MU,NU');
CREATE FOREIGN TABLE scratch () SERVER hr OPTIONS (file '16', encoding 'UTF-8', fdt '
  1,AA,8,A,DE,UQ
  1,AE,20,A
  1,RA,0,A,LB,NV,NU,NB');
INSERT INTO staff
SELECT i, 10000000 + i, (ARRAY['ADAM', 'JONES', 'SMITH'])[i % 3 + 1], 5000 - i, '{ENG,GER}' FROM generate_series(1, 95) i;
CREATE TABLE plain AS SELECT * FROM staff`

var serverPort string

func sql(statements string) string {
	output, err := exec.Command("psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-c", statements).CombinedOutput()
	if err != nil {
		log.Panicf("%s: %s", statements, output)
	}
	return strings.Join(strings.Fields(string(output)), " ")
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, got, wanted string) {
	t.Helper()
	if got != wanted {
		t.Errorf("got %.300q, wanted %.300q", got, wanted)
	}
}

func connect(t *testing.T, port string) *adabas.Connection {
	t.Helper()
	connection, err := adabas.NewConnection(fmt.Sprintf("acj;target=1(adatcp://127.0.0.1:%s)", port))
	check(t, err)
	t.Cleanup(func() { connection.Close() })
	return connection
}

func reader(t *testing.T, connection *adabas.Connection, file adabas.Fnr, fields string) *adabas.ReadRequest {
	t.Helper()
	request, err := connection.CreateFileReadRequest(file)
	check(t, err)
	check(t, request.QueryFields(fields))
	request.Limit = 0
	return request
}

func TestMain(m *testing.M) {
	sql(setupSQL)
	server := exec.Command("adabas_serve", "--server=hr", "--listen=127.0.0.1:0", "--writable")
	messages, err := server.StderrPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		log.Fatal(err)
	}
	lines := bufio.NewReader(messages)
	line, _ := lines.ReadString('\n')
	port := regexp.MustCompile(`listening on 127\.0\.0\.1:(\d+)`).FindStringSubmatch(line)
	if port == nil {
		log.Fatal(line)
	}
	serverPort = port[1]
	go io.Copy(os.Stderr, lines)

	status := m.Run()
	server.Process.Signal(syscall.SIGTERM)
	server.Wait()
	os.Exit(status)
}
