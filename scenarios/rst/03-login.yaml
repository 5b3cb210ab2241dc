# The cases of RFC 5734 do not apply to a registry whose policy asks for no certificate.
id: rst.epp-03.certificate-despite-policy
title: A client with no certificate gets no session, though the policy asks for none
covers: [rst-03-certificate]
needs: [tls, not client-certificates, "opt-in:failed-logins"]
steps:
  - connect: {login: true, cert: none}
    expect:
      either: [{closed: true}, {refused: any}]
