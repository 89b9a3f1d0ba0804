# Where starling listens. Add the address of any run that you start with -listen.
- targets: ["127.0.0.1:2112"]
