//go:build unix

package cli_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nkeys"
)

// writeCertificate makes one that serves as authority, server and client.
func (p place) writeCertificate() {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	check(p.t, err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
	}
	template.Subject.CommonName = "starling test"
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(p.t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	check(p.t, err)
	p.write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})))
	p.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
}

func TestPasswordsAndTLSWorkAndStaySecret(t *testing.T) {
	t.Parallel()
	const secret = "hunter2"
	keys, p := newPlace(t), newPlace(t)
	keys.writeCertificate()
	cert, key := keys.path("cert.pem"), keys.path("key.pem")
	s := newServer(t, "", "-js", "--user", "ada", "--pass", secret, "--tlsverify", "--tlscert", cert, "--tlskey", key, "--tlscacert", cert)
	host, tls := fmt.Sprint("@127.0.0.1:", s.port), fmt.Sprintf(" -nats-ca %s -nats-cert %s -nats-key %s", cert, cert, key)
	s.url = "tls://ada:" + secret + host
	const flags = "-scenario privacy -rounds 50 -nats "
	port := freePort(t)
	watched := p.start(fmt.Sprint(flags, s.url, tls, " -workers 1 -watch -pace 0 -listen 127.0.0.1:", port))
	processes := []*process{
		s.worker(tls), watched,
		p.run("sweep -vary l2=1,2 " + flags + s.url + tls),
		p.start(flags+"tls://ada:"+secret+"x"+host+tls).expect(1, "Authorization", "-nats-creds"),
		p.start(flags+s.url).expect(1, "-nats-ca"),
		p.start(flags+"nats://ada:"+secret+"/x"+host).expect(2, "percent-encoded"),
		p.start(flags+"nats://ada:1,"+secret+host).expect(2, "percent-encoded"),
		p.start("worker " + s.url).expect(2),
	}
	watched.await("Still serving")
	seen := map[string]string{}
	for _, route := range []string{"/", "/state", "/metrics"} {
		response, err := http.Get(fmt.Sprint("http://127.0.0.1:", port, route))
		check(t, err)
		body, err := io.ReadAll(response.Body)
		check(t, err)
		check(t, response.Body.Close())
		seen[route] = string(body)
	}
	mustMention(t, seen["/metrics"], "starling_function_evaluations_total 400")
	check(t, watched.cmd.Process.Signal(syscall.SIGINT))
	watched.expect(0)
	for n, r := range processes {
		seen[fmt.Sprint("process ", n)] = r.stdout.String() + r.stderr.String()
	}
	check(t, fs.WalkDir(os.DirFS(p.dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			seen[path] = p.read(path)
		}
		return err
	}))
	for where, text := range seen {
		if strings.Contains(text, secret) {
			t.Errorf("the password is in %s", where)
		}
	}
}

// signed is a NATS JSON web token, by which issuer vouches for subject.
func signed(t *testing.T, issuer, subject nkeys.KeyPair, claims string) string {
	by, _ := issuer.PublicKey()
	about, _ := subject.PublicKey()
	encode := base64.RawURLEncoding.EncodeToString
	token := encode([]byte(`{"typ":"JWT","alg":"ed25519-nkey"}`)) + "." + encode(fmt.Appendf(nil, `{"iss":%q,"sub":%q,"nats":{"version":2,%s}}`, by, about, claims))
	signature, err := issuer.Sign([]byte(token))
	check(t, err)
	return token + "." + encode(signature)
}

func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	operator, _ := nkeys.CreateOperator()
	account, _ := nkeys.CreateAccount()
	user, _ := nkeys.CreateUser()
	accountKey, _ := account.PublicKey()
	seed, _ := user.Seed()
	const unlimited = `"subs":-1,"data":-1,"payload":-1`
	s := newServer(t, fmt.Sprintf("operator: %s\nresolver: MEMORY\nresolver_preload: {%s: %s}\n", signed(t, operator, operator, `"type":"operator"`),
		accountKey, signed(t, operator, account, `"type":"account","limits":{"conn":-1,`+unlimited+`}`)))
	p := newPlace(t)
	p.write("user.creds", fmt.Sprintf("-----BEGIN NATS USER JWT-----\n%s\n------END NATS USER JWT------\n\n-----BEGIN USER NKEY SEED-----\n%s\n------END USER NKEY SEED------\n",
		signed(t, account, user, `"type":"user",`+unlimited), seed))
	creds := " -nats-creds " + p.path("user.creds")
	s.worker(creds)
	p.start("worker -nats "+s.url).expect(1, "-nats-creds")
	p.run("-scenario privacy -rounds 50 -workers 1 -nats " + s.url + creds)
}
