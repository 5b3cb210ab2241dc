departure: FRED reads once for a header and once for a document, and hangs up if that does not bring all of it.
dialects: [fred, eis]
cases: ["rfc5734.frame.split.*", rfc5734.frame.long, rfc5734.frame.incomplete]
expect: {closed: true}
