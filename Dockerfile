FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /eppspec ./cmd/eppspec && mkdir /state

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /eppspec /eppspec
# The ledger lives here. Mount a volume, so that cleanup can undo a run that was killed.
COPY --from=build --chown=65532:65532 /state /state
ENV XDG_STATE_HOME=/state
USER 65532:65532
ENTRYPOINT ["/eppspec"]
