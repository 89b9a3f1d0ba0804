package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// standIn makes a Grafana home whose program records its arguments and environment in the file "seen".
func standIn(t *testing.T) (home string) {
	home = filepath.Join(t.TempDir(), "my grafana")
	script := "#!/bin/sh\n{ echo \"arguments=$1|$2|$3\"; env; } > \"$3/seen\"\n"
	for name, content := range map[string]string{"bin/grafana": script, "conf/defaults.ini": ""} {
		path := filepath.Join(home, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return home
}

func TestGrafanaGetsTheComposeFilesSettings(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	home := standIn(t)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("GF_SERVER_HTTP_ADDR", "")
	if err := run([]string{home}); err == nil || !strings.Contains(err.Error(), "root of starling's repository") {
		t.Errorf("in another folder: %v", err)
	}
	t.Chdir("../..")
	if err := run([]string{t.TempDir()}); err == nil || !strings.Contains(err.Error(), "conf/defaults.ini") {
		t.Errorf("with no Grafana: %v", err)
	}
	if err := run([]string{home}); err != nil {
		t.Fatal(err)
	}
	seen, err := os.ReadFile(filepath.Join(home, "seen"))
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for line := range strings.SplitSeq(string(seen), "\n") {
		name, value, _ := strings.Cut(line, "=")
		got[name] = value
	}
	for name, want := range map[string]string{
		"arguments": "server|--homepath|" + home, "GF_SERVER_HTTP_ADDR": "127.0.0.1", "STARLING_PROMETHEUS": "http://127.0.0.1:9090",
		"GF_AUTH_ANONYMOUS_ENABLED": "true", "GF_AUTH_DISABLE_LOGIN_FORM": "true", "GF_AUTH_BASIC_ENABLED": "false",
		"GF_DASHBOARDS_MIN_REFRESH_INTERVAL": "1s", "GF_PLUGINS_PREINSTALL_AUTO_UPDATE": "false",
	} {
		if got[name] != want {
			t.Errorf("%s is %q, and not %q", name, got[name], want)
		}
	}
	for name, inside := range map[string]string{
		"GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH": "", "STARLING_DASHBOARDS": "starling.json", "GF_PATHS_PROVISIONING": "datasources/prometheus.yaml",
	} {
		if _, err := os.Stat(filepath.Join(got[name], inside)); err != nil || !filepath.IsAbs(got[name]) {
			t.Errorf("%s is %q (%v)", name, got[name], err)
		}
	}
}
