id: rst.epp-08.info
title: Another registrar's info on a contact is refused
covers: [rst-08-info]
needs: [data-model:maximum]
given: {c: shared-contact}
steps:
  - info: c
    as: b
    expect: {refused: any}
