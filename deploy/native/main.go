// Native starts an installed Grafana with the settings that deploy/compose.yaml gives the one in Docker.
// Run it in the repository's root:
//
//	go run ./deploy/native [GRAFANA_HOME]
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"go.yaml.in/yaml/v3"
)

// The Linux packages move the bundled plugins, of which Prometheus is one, out of Grafana's home.
const packageHome, packagePlugins = "/usr/share/grafana", "/var/lib/grafana/plugins-bundled"

// usualHomes are those of the Linux packages and of Homebrew.
var usualHomes = []string{packageHome, "/opt/homebrew/opt/grafana/share/grafana", "/usr/local/opt/grafana/share/grafana"}

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(homes []string) error {
	if len(homes) == 0 {
		homes = usualHomes
	}
	home, program, err := findGrafana(homes)
	if err != nil {
		return err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	environment, err := settings(filepath.Join(cache, "starling", "grafana"))
	if err != nil {
		return err
	}
	if _, err := os.Stat(packagePlugins); err == nil && home == packageHome {
		environment = append(environment, "GF_PATHS_BUNDLED_PLUGINS="+packagePlugins)
	}
	grafana := exec.Command(program, "server", "--homepath", home)
	grafana.Env, grafana.Stdout, grafana.Stderr = append(os.Environ(), environment...), os.Stdout, os.Stderr
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, os.Interrupt, syscall.SIGTERM)
	if err := grafana.Start(); err != nil {
		return err
	}
	go func() { _ = grafana.Process.Signal(<-stop) }() // it may have ended already
	return grafana.Wait()
}

// findGrafana prefers the program in the home to the one on the path, which on Linux reads the system's configuration.
func findGrafana(homes []string) (home, program string, err error) {
	for _, home := range homes {
		if home, err = filepath.Abs(home); err != nil {
			return "", "", err
		}
		if _, err := os.Stat(filepath.Join(home, "conf", "defaults.ini")); err != nil {
			continue
		}
		for _, name := range []string{filepath.Join(home, "bin", "grafana"), "grafana"} {
			if program, err := exec.LookPath(name); err == nil {
				return home, program, nil
			}
		}
		return "", "", fmt.Errorf("the program grafana is neither in %s nor on the path; install Grafana 10 or later", filepath.Join(home, "bin"))
	}
	return "", "", fmt.Errorf("no Grafana is in %s; name the folder that holds its conf/defaults.ini: go run ./deploy/native FOLDER", strings.Join(homes, " or "))
}

// settings are the environment of the compose file's Linux service, with paths on this machine. Grafana writes only under state.
func settings(state string) (environment []string, err error) {
	deploy, err := filepath.Abs("deploy")
	if err != nil {
		return nil, err
	}
	content, err := os.ReadFile(filepath.Join(deploy, "compose.yaml"))
	if err != nil {
		return nil, fmt.Errorf("%w; run this in the root of starling's repository", err)
	}
	var compose struct {
		Services map[string]struct {
			Volumes     []string
			Environment map[string]string
		}
	}
	if err := yaml.Unmarshal(content, &compose); err != nil {
		return nil, fmt.Errorf("deploy/compose.yaml: %w", err)
	}
	service := compose.Services["grafana"]
	if len(service.Environment) == 0 { // Grafana's own defaults are open to the network
		return nil, errors.New("deploy/compose.yaml gives the service grafana no environment; put it back")
	}
	for name, value := range service.Environment {
		for _, volume := range service.Volumes {
			if mount := strings.Split(volume, ":"); len(mount) > 1 && strings.HasPrefix(value, mount[1]) {
				value = filepath.Join(deploy, mount[0], value[len(mount[1]):])
				break
			}
		}
		environment = append(environment, name+"="+value)
	}
	return append(environment, "GF_PATHS_PROVISIONING="+filepath.Join(deploy, "grafana", "provisioning"), "GF_PATHS_DATA="+state,
		"GF_PATHS_LOGS="+filepath.Join(state, "log"), "GF_PATHS_PLUGINS="+filepath.Join(state, "plugins")), nil
}
