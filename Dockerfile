# A printer for a driver in another container: docs/connecting.md has the commands.
FROM python:3.12-slim
COPY . /source
RUN pip install --no-cache-dir /source && rm -r /source && useradd --create-home fiscalemu
USER fiscalemu
WORKDIR /home/fiscalemu
EXPOSE 9100 2217
ENTRYPOINT ["fiscalemu"]
CMD ["serve", "--tcp", "0.0.0.0:9100", "--rfc2217", "0.0.0.0:2217"]
