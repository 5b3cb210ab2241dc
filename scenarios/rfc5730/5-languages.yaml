# A server need not translate. But text that differs from the English must say which language it is in.
id: rfc5730.language.second
title: A session in another language gets the same codes, and translated text is marked
covers: [rfc5730-5-language-marked, rfc5730-3-same-code-in-translation, rfc5730-2.9.1.1-options]
needs: ["language:en", "languages:2"]
given: {f: free-domain}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    setup: true
    capture: {english: //result/msg}
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect: {answered: true}
    capture: {code: //result/@code}
  - connect: fresh
    setup: true
    capture: {other: "//svcMenu/lang[. != 'en'][1]"}
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>
        <options><version>1.0</version><lang>{{other}}</lang></options>
        {{login.services}}
      </login>
    expect: {code: 1000}
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect:
      either:
        - {code: 1000, xpath: {//result/msg/@lang: "{{nocase other}}"}}
        - {code: 1000, xpath: {//result/msg: "{{english}}"}}
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect:
      answered: true
      xpath: {//result/@code: "{{includes code}}"}
---
id: rfc5730.language.of-session
title: Descriptions are in English or in the session's language
covers: [rfc5730-5-language-marked]
given: {f: free-domain}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect:
      xpath: {//result/msg/@lang: "{{optional (oneof (regex '(?i)en(-.+)?') (nocase login.lang))}}"}
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect:
      answered: true
      xpath: {//result/msg/@lang: "{{optional (oneof (regex '(?i)en(-.+)?') (nocase login.lang))}}"}
---
# The lang attribute is optional here, so only one that names another language shows a fault.
id: rfc5730.language.check-reason
title: The reason in a check is in the session's language
covers: [rfc5730-2.9.2.1-reason-language]
needs: ["languages:2"]
given: {s: shared-domain}
steps:
  - connect: fresh
    setup: true
    capture: {other: "//svcMenu/lang[. != 'en'][1]"}
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>
        <options><version>1.0</version><lang>{{other}}</lang></options>
        {{login.services}}
      </login>
    setup: true
  - send: <check><domain:check><domain:name>{{s.name}}</domain:name></domain:check></check>
    expect:
      code: 1000
      xpath: {//domain:reason/@lang: "{{optional (nocase other)}}"}
