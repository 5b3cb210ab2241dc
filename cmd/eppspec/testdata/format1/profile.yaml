format: 1
name: sample
title: Every key of format 1
description: Kept as it was written, so that later releases are held to it.
extends: ietf-core
dialect: ietf
schemes: [tls]
services: [urn:ietf:params:xml:ns:host-1.0]
cases: [rfc5731.renew.*]
groups:
  - {name: renewals, title: Renewing, cases: {id: "*.renew.*", spec: rfc5731, label: writes}}
except:
  - {spec: "rfc573[0234]"}
  - rfc5731.[a-qs-z]*
optional: rfc5731.renew.*
notes: [A sample of the format.]
strict: {spec: rfc5731}
load: {duration: 2s, sessions: 1, thresholds: ["check.p50<1s"]}
