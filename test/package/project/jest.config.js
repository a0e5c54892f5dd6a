// What `npx ts-jest config:init` sets up, and nothing more.
module.exports = { testEnvironment: "node", transform: require("ts-jest").createDefaultPreset().transform };
