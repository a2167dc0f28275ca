module adatcp

go 1.19

require github.com/SoftwareAG/adabas-go-api v1.6.28
