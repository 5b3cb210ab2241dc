id: repp.cltrid.none
title: A request without a clTRID is served, and gets none back
covers: [repp-8.2.2-cltrid]
steps:
  - http: GET /messages
    clTRID: none
    expect: {code: [1300, 1301], headers: {X-REPP-cltrid: "{{optional ''}}"}}
---
id: repp.cltrid.header-alone
title: A clTRID that a create has only in its header comes back
covers: [repp-8.2.2-cltrid]
given: {n: new-domain}
let: {id: "{{unique}}"}
steps:
  - http: {request: POST /domains, body: "{{n.create}}", headers: {X-REPP-cltrid: "{{id}}"}}
    clTRID: none
    expect: {code: [1000, 1001], xpath: {//trID/clTRID: "{{id}}"}}
---
id: repp.language.fall-back
title: "A request with {{row.what}} is answered in English"
covers: ["{{row.covers}}"]
given: {f: free-domain}
table:
  - {name: absent, what: no Accept-Language, covers: repp-8.2.3-language, asked: ""}
  # ISO 639 keeps qaa for private use, so no server has it.
  - {name: unknown, what: a language that the server lacks, covers: repp-8.2.3-fall-back, asked: qaa}
  - {name: weighted, what: an unknown language ahead of English, covers: repp-8.2.3-language, asked: "qaa, en;q=0.5"}
steps:
  - http: {request: "GET /domains/{{f.name}}", headers: {Accept-Language: "{{row.asked}}"}}
    expect:
      code: 2303
      headers: {Content-Language: "{{optional (regex '(?i)en(-.+)?')}}"}
      xpath: {//result/msg/@lang: "{{optional (regex '(?i)en(-.+)?')}}"}
---
# As over TCP, a server need not translate; but text that differs from the English must say what it is in.
id: repp.language.offered
title: A request in another of the greeting's languages gets the same code, and translated text is marked
covers: [repp-8.2.3-language]
needs: ["language:en", "languages:2"]
given: {f: free-domain}
steps:
  - http: OPTIONS /
    setup: true
    expect: {greeting: true}
    capture: {other: "//svcMenu/lang[. != 'en'][1]"}
  - http: GET /domains/{{f.name}}
    premise: needs a server that gives a refusal's text in a body
    expect: {code: 2303, body: epp}
    capture: {english: "//result[1]/msg"}
  - http: {request: "GET /domains/{{f.name}}", headers: {Accept-Language: "{{other}}"}}
    expect:
      either:
        - {code: 2303, xpath: {"//result[1]/msg/@lang": "{{nocase other}}"}}
        - {code: 2303, xpath: {"//result[1]/msg": "{{english}}"}}
---
id: repp.language.steady
title: Successive greetings offer the same languages
covers: [repp-8.2.3-same-languages]
steps:
  - http: OPTIONS /
    setup: true
    expect: {greeting: true}
    capture: {first: "//svcMenu/lang[1]", offered: count(//svcMenu/lang)}
  - http: OPTIONS /
    expect:
      greeting: true
      xpath: {//svcMenu/lang: "{{includes first}}", count(//svcMenu/lang): "{{offered}}"}
