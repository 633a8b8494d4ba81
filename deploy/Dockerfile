# An image of one blog. Copy this file and .dockerignore into the blog's folder.

# The full image has git, for a Postrider that comes from a git URL.
FROM node:24 AS install
WORKDIR /blog
COPY . .
# The image has its own Node 24.
RUN npm ci --omit=dev && rm -rf node_modules/node-linux-* node_modules/.bin/node && mkdir data

FROM node:24-slim
COPY --from=install --chown=node:node /blog /blog
WORKDIR /blog
RUN chown node:node /blog && chmod 700 data
USER node
ENV HOST=0.0.0.0 PORT=3000 PATH=/blog/node_modules/.bin:$PATH
# The account's key and followers. Give this volume a name, or they are lost with the container.
VOLUME /blog/data
EXPOSE 3000
HEALTHCHECK --start-period=2m CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/ap/health`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["postrider"]
CMD ["serve", "--watch"]
