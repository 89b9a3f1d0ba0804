package textfile

var Gunzip = gunzip
