package deploy_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

type service struct {
	Image                   string
	NetworkMode             string `yaml:"network_mode"`
	Command, Ports, Volumes []string
	Environment             map[string]string
}

func services(t *testing.T) map[string]service {
	var compose struct{ Services map[string]service }
	check(t, yaml.Unmarshal(read(t, "compose.yaml"), &compose))
	if len(compose.Services) != 4 {
		t.Fatalf("%d services, and not two for each platform", len(compose.Services))
	}
	return compose.Services
}

// exists reports whether a path in the container is mounted from one that exists here.
func (s service) exists(path string) bool {
	return slices.ContainsFunc(s.Volumes, func(volume string) bool {
		parts := strings.Split(volume, ":")
		rest, inside := strings.CutPrefix(path, parts[1])
		_, err := os.Stat(filepath.Join(parts[0], rest))
		return inside && err == nil
	})
}

func TestServicesArePinnedAndOnLoopback(t *testing.T) {
	for name, s := range services(t) {
		if !regexp.MustCompile(`:v?\d+\.\d+\.\d+$`).MatchString(s.Image) {
			t.Errorf("%s: image %q is not pinned", name, s.Image)
		}
		bound := slices.Contains(s.Command, "--web.listen-address=127.0.0.1:9090") || s.Environment["GF_SERVER_HTTP_ADDR"] == "127.0.0.1"
		exposed := slices.ContainsFunc(s.Ports, func(port string) bool { return !strings.HasPrefix(port, "127.0.0.1:") })
		if exposed || (s.NetworkMode == "host") != bound {
			t.Errorf("%s is not reached by loopback alone", name)
		}
	}
}

func TestGrafanaKeepsItsBundledDataSource(t *testing.T) {
	for name, s := range services(t) {
		if strings.HasPrefix(s.Image, "grafana/") && s.Environment["GF_PLUGINS_PREINSTALL_AUTO_UPDATE"] != "false" {
			t.Errorf("%s updates its plugins at start", name)
		}
	}
}

func TestProvisioningFitsTogether(t *testing.T) {
	var provisioned struct {
		Datasources []struct{ UID, URL string }
		Providers   []struct{ Options struct{ Path string } }
	}
	check(t, yaml.Unmarshal(read(t, "grafana/provisioning/datasources/prometheus.yaml"), &provisioned))
	check(t, yaml.Unmarshal(read(t, "grafana/provisioning/dashboards/starling.yaml"), &provisioned))
	for _, panel := range readDashboard(t).Panels {
		for _, target := range panel.Targets {
			if target.Datasource.UID != provisioned.Datasources[0].UID {
				t.Errorf("%s asks the data source %q, which is not provisioned", panel.Title, target.Datasource.UID)
			}
		}
	}
	for name, s := range services(t) {
		expand := func(text string) string {
			return os.Expand(text, func(key string) string { return s.Environment[key] })
		}
		var paths []string
		if strings.HasPrefix(s.Image, "grafana/") {
			paths = []string{
				s.Environment["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"], expand(provisioned.Providers[0].Options.Path),
				"/etc/grafana/provisioning/datasources", "/etc/grafana/provisioning/dashboards",
			}
			if url := expand(provisioned.Datasources[0].URL); !strings.HasSuffix(url, ":9090") {
				t.Errorf("%s looks for Prometheus at %q", name, url)
			}
		} else {
			config := strings.TrimPrefix(s.Command[0], "--config.file=")
			paths = []string{config, strings.Replace(config, "prometheus.yml", "targets.yml", 1)}
		}
		for _, path := range paths {
			if !s.exists(path) {
				t.Errorf("%s needs %q, which is not mounted", name, path)
			}
		}
	}
}
