# Build from the repository's root: docker build -f deploy/Dockerfile -t cointcluster .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/CointCluster.Cli --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN ln -s /app/CointCluster.Cli /usr/local/bin/cointcluster && install -d -o 1654 -g 1654 /data
USER 1654:1654
WORKDIR /data

# This address can be reached from outside the container, so the server starts only with COINTCLUSTER_TOKEN set.
ENV COINTCLUSTER_URLS=http://+:8080 COINTCLUSTER_DATA=/data
EXPOSE 8080 11111 30000
HEALTHCHECK --interval=10s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["cointcluster"]
CMD ["serve"]
