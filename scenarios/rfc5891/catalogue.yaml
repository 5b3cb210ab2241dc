spec: rfc5891
title: Registration of internationalized domain names
url: https://www.rfc-editor.org/rfc/rfc5891#section-{section}
dialects: [ietf]
needs: [offers:domain]
---
requirements:
  - id: rfc5891-4.5-a-label
    section: "4.5"
    level: MUST
    text: An internationalized label that the registry's policy allows is registered as its A-label, which EPP then returns unchanged.
  - id: rfc5891-4.2.1-punycode
    section: "4.2.1"
    level: MUST
    text: A label that starts with xn-- and is not valid Punycode is not registered.
  - id: rfc5891-4.2-u-label
    section: "4.2"
    level: SHOULD
    text: >-
      A label is not registered if it decodes to something that IDNA2008 forbids. A registry that is given only the
      A-label need not decode it, so this is a warning.
  - id: rfc5891-4.1-ascii-form
    section: "4.1"
    level: SHOULD
    text: A name sent as a U-label, which RFC 5731 does not provide for, is refused or stands for the same domain as its A-label.
