FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Monitoring.Host --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH="/app:${PATH}" ASPNETCORE_URLS=http://+:8080 ASPNETCORE_HTTP_PORTS=""

# The image's own unprivileged user. It is a number, so that Kubernetes can tell that it is not root.
USER 1654
EXPOSE 8080

# The image holds no PostgreSQL: set ConnectionStrings__Monitoring and Monitoring__OperatorKey.
ENTRYPOINT ["monitoring"]
CMD ["serve"]
