# An application, with its id as .application. The run withdraws it afterwards.
fixture: application
needs: [applications]
given: {it: {kind: new-domain, name: "{{if launch:sunrise}}{{values.mark_name}}{{end}}"}}
steps:
  - send: |
      {{it.create}}
      <extension><launch:create>
        {{launch.phase}}
        {{if launch:sunrise}}<smd:encodedSignedMark>{{values.signed_mark}}</smd:encodedSignedMark>{{end}}
      </launch:create></extension>
    pending: keep
    capture: {application: //launch:creData/launch:applicationID}
