package adatcp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/SoftwareAG/adabas-go-api/adabas"
	"github.com/SoftwareAG/adabas-go-api/adatypes"
)

func valueOf(t *testing.T, record *adabas.Record, field string) string {
	t.Helper()
	value, err := record.SearchValue(field)
	check(t, err)
	return strings.TrimSpace(value.String())
}

func TestReadsGiveWhatAnOrdinaryTableHas(t *testing.T) {
	type read func(*adabas.ReadRequest) (*adabas.Response, error)

	for clause, read := range map[string]read{
		"ORDER BY isn":     func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadPhysicalSequence() },
		"WHERE isn = 7":    func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadISN(7) },
		"ORDER BY ae, isn": func(r *adabas.ReadRequest) (*adabas.Response, error) { return r.ReadLogicalBy("AE") },
		"WHERE true ORDER BY isn": func(r *adabas.ReadRequest) (*adabas.Response, error) {
			// The client would repeat the last record of a batch, so one batch takes them all.
			r.Multifetch = 100
			return r.ReadByISN()
		},
		"WHERE ae = 'JONES' ORDER BY isn": func(r *adabas.ReadRequest) (*adabas.Response, error) {
			return r.ReadLogicalWith("AE=JONES")
		},
		`WHERE ae = 'SMITH' AND "as" > 4950 ORDER BY "as"`: func(r *adabas.ReadRequest) (*adabas.Response, error) {
			return r.SearchAndOrder("AE=SMITH AND AS>4950", "AS")
		},
	} {
		response, err := read(reader(t, connect(t, serverPort), staffFile, "AE,AS,AZ"))
		check(t, err)
		var rows []string
		for _, record := range response.Values {
			rows = append(rows, fmt.Sprintf("%d|%s|%s", record.Isn, valueOf(t, record, "AE"), valueOf(t, record, "AS")))
		}
		expect(t, strings.Join(rows, " "), sql(`SELECT isn, ae, "as" FROM plain `+clause))
	}
}

func TestHistogram(t *testing.T) {
	response, err := reader(t, connect(t, serverPort), staffFile, "AE").HistogramBy("AE")
	check(t, err)
	var rows []string
	for _, record := range response.Values {
		rows = append(rows, fmt.Sprintf("%s|%d", valueOf(t, record, "AE"), record.Quantity))
	}
	expect(t, strings.Join(rows, " "), sql("SELECT ae, count(*) FROM plain GROUP BY 1 ORDER BY 1"))
}

func store(t *testing.T, connection *adabas.Connection, key string) (*adabas.StoreRequest, *adabas.Record) {
	t.Helper()
	request, err := connection.CreateStoreRequest(scratchFile)
	check(t, err)
	check(t, request.StoreFields("AA,AE"))
	record, err := request.CreateRecord()
	check(t, err)
	check(t, record.SetValue("AA", key))
	check(t, record.SetValue("AE", "NEW"))
	check(t, request.Store(record))
	return request, record
}

func TestWritesAndTransactions(t *testing.T) {
	const query = "SELECT ae FROM scratch WHERE aa IN ('KEPT', 'LOST')"

	connection := connect(t, serverPort)
	request, record := store(t, connection, "KEPT")
	expect(t, sql(query), "")
	check(t, record.SetValue("AE", "CHANGED"))
	check(t, request.Update(record))
	check(t, request.EndTransaction())
	store(t, connection, "LOST")
	connection.Close()
	expect(t, sql(query), "CHANGED")

	deletion, err := connect(t, serverPort).CreateDeleteRequest(scratchFile)
	check(t, err)
	check(t, deletion.Delete(record.Isn))
	check(t, deletion.EndTransaction())
	expect(t, sql(query), "")
}

func TestHoldKeepsOthersOut(t *testing.T) {
	hold := func() error {
		request := reader(t, connect(t, serverPort), staffFile, "AA")
		request.SetHoldRecords(adatypes.HoldResponse)
		_, err := request.ReadISN(1)
		return err
	}

	check(t, hold())
	if err := hold(); err == nil || !strings.Contains(err.Error(), "rsp=145") {
		t.Errorf("got %v, wanted response 145", err)
	}
}

func TestLargeObjectInPieces(t *testing.T) {
	const piece = 4096

	object := strings.Repeat("0123456789abcdef", 3*piece/16)
	request, record := store(t, connect(t, serverPort), "OBJECT")
	for start := 0; start < len(object); start += piece {
		check(t, request.UpdateLOBRecord(record.Isn, "RA", uint64(start), []byte(object[start:start+piece])))
	}
	check(t, request.EndTransaction())
	expect(t, sql("SELECT encode(ra, 'escape') FROM scratch WHERE aa = 'OBJECT'"), object)

	response, err := reader(t, connect(t, serverPort), scratchFile, "RA").ReadISN(record.Isn)
	check(t, err)
	value, err := response.Values[0].SearchValue("RA")
	check(t, err)
	expect(t, string(value.Bytes()), object)
}
