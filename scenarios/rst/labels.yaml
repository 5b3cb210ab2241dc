# The cases that stand for each of ICANN's: those written for it, and those of the RFCs that already do its work.
# A line that uses an extension also demands it, or it would pass with that part skipped.
label: profile:icann-rst
cases: rst.*
---
label: rst:epp-01
cases:
  - rst.epp-01.*
  - rfc5734.tls.modern
  - rfc5734.tls.obsolete.*
  - rfc5734.certificate.server
---
label: rst:epp-02
cases:
  - rst.epp-02.*
  - rfc5730.greeting.on-connect
  - rfc5730.greeting.language-tags
  - rfc5730.every-reply.well-formed
  - rfc5730.every-reply.schema-valid
---
label: rst:epp-03
cases:
  - rst.epp-03.*
  - rfc5730.login.success
  - rfc5730.login.unknown-client
  - rfc5730.login.wrong-password
  - rfc5734.certificate.client.*
  - rfc8807.login.password
---
label: rst:epp-04
cases:
  - rst.epp-04.*
  - rfc5731.check.available
  - rfc5731.check.registered.*
---
label: rst:epp-05
cases:
  - rst.epp-05.*
  - rfc5732.check.free
  - rfc5732.check.taken
  - rfc5732.check.taken-by-another
---
label: rst:epp-06
cases:
  - rfc5733.check.free
  - rfc5733.check.taken
  - rfc5733.check.invalid-id
---
label: rst:epp-07
cases:
  - rst.epp-07.*
  - rfc5733.create.ordinary
  - rfc5733.phone.extensions
  - rfc5733.id.invalid.too-long
  - rfc5733.postal.invalid.unknown-type
  - rfc5733.postal.invalid.empty-*
  - rfc5733.postal.too-long.org
  - rfc5733.postal.too-long.street
  - rfc5733.postal.too-long.city
  - rfc5733.postal.country.*
  - rfc5733.phone.invalid.no-dot
  - rfc5733.phone.invalid.long-country-code
  - rfc5733.phone.invalid.no-digits
  - rfc5733.email.invalid.empty
  - rfc5733.email.invalid.no-at-sign
  - rfc5733.email.invalid.no-local-part
---
label: rst:epp-08
cases:
  - rst.epp-08.*
  - rfc5733.other-registrar.update.email
---
label: rst:epp-09
cases:
  - rst.epp-09.*
  - rfc5733.update.detail.voice
  - rfc5733.update.detail.fax
  - rfc5733.update.extension
  - rfc5733.update.postal.org
  - rfc5733.update.address
  - rfc5733.update.invalid.*
  - rfc5733.status.not-the-clients.*
  - rfc5733.status.of-a-domain
---
label: rst:epp-10
cases:
  - rst.epp-10.*
---
label: rst:epp-11
cases:
  - rst.epp-11.*
  - rfc5732.create.no-parent.*
  - rfc5732.name.invalid.underscore
  - rfc5732.name.invalid.space
  - rfc5732.address.invalid.*
---
label: rst:epp-12
cases:
  - rfc5732.other-registrar.update.address
  - rfc5732.other-registrar.update.status
---
label: rst:epp-13
cases:
  - rst.epp-13.*
  - rfc5732.status.not-the-clients.*
---
label: rst:epp-14
cases:
  - rst.epp-14.*
  - rst.epp-02.required.dnssec
  - rfc5731.name.invalid.label-too-long
  - rfc5891.malformed.unfinished
  - rfc5731.create.invalid-period.fraction
  - rfc5731.create.invalid-period.unknown-unit
  - rfc5731.create.unknown-host
  - rfc5731.create.unknown-registrant
  - rfc5731.create.contacts.*
  - rfc5731.create.name-servers.two
  - rfc5731.ns.attributes-refused-on-create
  - rfc9154.create.domain
---
label: rst:epp-15
cases:
  - rst.epp-15.*
---
label: rst:epp-16
cases:
  - rst.epp-16.*
  - rst.epp-02.required.dnssec
  - rfc5731.status.add-ok
  - rfc5731.status.unknown.*
  - rfc5731.status.add-reserved.*
  - rfc5731.update.unknown-host
  - rfc5731.update.unknown-contact.*
  - rfc5731.ns.attributes-refused-on-update
  - rfc5731.ns.objects-refused
  - rfc5731.ns.bad-glue.*
  - rfc5731.other-registrar.update.add-status
---
label: rst:epp-17
cases:
  - rst.epp-17.*
---
label: rst:epp-18
cases:
  - rst.epp-18.*
  - rst.epp-02.required.grace-periods
  - rfc5731.renew.wrong-expiry-date
  - rfc5731.renew.malformed.period-zero
---
label: rst:epp-19
cases:
  - rst.epp-19.*
  - rst.epp-02.required.grace-periods
  - rfc5731.transfer.wrong-auth-info
---
label: rst:epp-20
cases:
  - rst.epp-20.*
  - rfc5731.transfer.wrong-auth-info
  - rst.epp-19.past-ten-years
  - rst.epp-19.weak-auth-info
---
label: rst:epp-21
cases:
  - rst.epp-21.*
  - rfc5731.delete.code-tells-outcome
---
label: rst:epp-23
cases:
  - rst.epp-23.*
  - rfc5732.rename.invalid
  - rfc5732.rename.no-parent
  - rfc5732.rename.external-used-by-another
---
label: rst:epp-24
cases:
  - rst.epp-24.*
---
label: rst:epp-25
cases:
  - rst.epp-25.*
---
label: rst:epp-26
cases:
  - rst.epp-26.*
---
label: rst:epp-27
cases:
  - rst.epp-27.*
