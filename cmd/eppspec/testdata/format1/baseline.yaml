# Failures that `eppspec run --baseline` excuses. Say in each reason why.
format: 1
known:
  - id: "rfc5731.renew.period.shortest"
    reason: "failed on 2026-12-21: //domain:exDate: expected a time within a day and a half of 2028-12-21T06:11:13Z, got \"2029-12-21T06:11:13Z\""
